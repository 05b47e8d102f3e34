import { lazy, validate } from "@ivim/core";
import * as z from "zod/mini";
import { instantOf } from "./dates.ts";

/** Options of `readTable`. Most files need none, and an error names the one that would help. */
export interface TableOptions {
  /** The decimal mark, for a file that leaves open what 1,234 or 1.234 means. */
  readonly decimal?: "." | ",";
  /** What stands between cells. */
  readonly separator?: "," | ";" | "\t" | "|";
  /** The row that names the columns, counted from 1. */
  readonly headerRow?: number;
  /** More ways in which the file marks a gap, such as `"BLQ"` or `"-999"`. */
  readonly missing?: readonly string[];
  /** Columns to leave out. */
  readonly ignore?: readonly string[];
  /** The ISO date that is day 0. Left out, the earliest in the first column of dates. */
  readonly origin?: string;
}

const schema = lazy(() => {
  const isDate = (given: unknown): boolean => typeof given === "string" && instantOf(given) !== undefined;
  return z.strictObject({
    decimal: z.optional(z.enum([".", ","])),
    separator: z.optional(z.enum([",", ";", "\t", "|"])),
    headerRow: z.optional(z.int().check(z.gte(1))),
    missing: z.optional(z.array(z.string())),
    ignore: z.optional(z.array(z.string())),
    origin: z.optional(z.custom(isDate, 'an ISO date, such as "2024-03-01"')),
  });
});

export function checkTableOptions(given: TableOptions): void {
  validate(schema(), given, "readTable");
}
