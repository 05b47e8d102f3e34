export type DecimalMark = "." | ",";

const PLAIN = { ".": /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i, ",": /^[+-]?\d+(,\d+)?(e[+-]?\d+)?$/i };
const PARTS = /^([+-]?)([\d.,'’\s]*[\d.,])(?:e([+-]?\d+))?\s?(%)?$/i;
// Threes, or the twos and a three of India.
const GROUPED = /^[1-9]\d{0,2}([.,'’\s])(?:\d{3}\1)*\d{3}$|^[1-9]\d?(?:,\d\d)+,\d{3}$/;
const LONGEST_NUMBER = 400;

/** The number that a cell holds if its decimal mark is `mark`, or NaN. */
export function numberOf(cell: string, mark: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return NaN;
  if (PLAIN[mark].test(cell)) return Number(cell.replace(",", "."));
  const parts = PARTS.exec(cell.replace(/[−–‐‑﹣]/g, "-"));
  if (!parts) return NaN;
  const [, sign, digits, exponent, percent] = parts;
  const [whole, fraction = "", extra] = digits.split(mark);
  const isWhole = /^\d*$/.test(whole) || (exponent === undefined && GROUPED.test(whole));
  if (!isWhole || extra !== undefined || !/^\d*$/.test(fraction)) return NaN;
  // Dividing by 100 would round a second time.
  return Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent ?? 0) - (percent ? 2 : 0)}`);
}

export const isNumber = (cell: string): boolean =>
  !Number.isNaN(numberOf(cell, ".")) || !Number.isNaN(numberOf(cell, ","));

/** The decimal mark that a number gives away: 0,5 and 1.234,5 do, while 1,234 and 12 do not. */
export function markOf(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [point, comma] = [numberOf(cell, "."), numberOf(cell, ",")].map((value) => !Number.isNaN(value));
  return point === comma ? undefined : point ? "." : ",";
}
