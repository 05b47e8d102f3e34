import { instantOf } from "./dates.ts";
import { isNumber } from "./numbers.ts";

const GAP = /^(|na|n\/a|n\.a\.|<na>|#n\/a|#nv|-?nan|nat|null|none|[-–—.?])$/i;

export const isGap = (cell: string): boolean => GAP.test(cell);

/** A number or a date, which a header does not hold. */
export const isValue = (cell: string): boolean => isNumber(cell) || instantOf(cell) !== undefined;

/** The number that a word stands for, if any. */
export function wordValue(cell: string): number | undefined {
  if (/^(true|false)$/i.test(cell)) return /^t/i.test(cell) ? 1 : 0;
  if (/^[+−-]?(inf|infinity|∞)$/i.test(cell)) return /^[−-]/.test(cell) ? -Infinity : Infinity;
  return undefined;
}
