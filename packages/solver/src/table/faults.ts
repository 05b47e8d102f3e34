import type { IvimError } from "@ivim/core";
import { invalid } from "../invalid.ts";

export const tableFault = (message: string): IvimError => invalid(`readTable: ${message}`);

/** Text from a file, made short and printable for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
