import { isGap, isValue, wordValue } from "./cells.ts";
import type { TableOptions } from "./options.ts";
import type { Row } from "./row.ts";

/** How many rows are looked at to find the layout. */
export const SAMPLE_ROWS = 500;

const SPOILT_NUMBER = /^#.*[!?]$|^[<>≤≥~]? ?\d| \d+[.,]\d+$/;
const BRACKETED = /^[([].*[)\]]$/;
const NAME_AND_UNIT = /\p{L} ?[([]/u;
const UNIT_SIGN = /[/%°^²³µμ·]/;
const UNIT_WORD =
  /^([kcdmnup]?(s|m|g|l|mol|v|a|w|j|n|pa|hz|bar)|k|h|d|(sec|second|min|minute|hr|hour|day|week|month|year|yr|count|unit|cell|person)s?|people|deg ?[cf]?|rad|ppm|iu|a\.u\.)$/i;

function isUnit(cell: string): boolean {
  if (isGap(cell) || cell.startsWith("#")) return false;
  return BRACKETED.test(cell) || UNIT_WORD.test(cell) || (UNIT_SIGN.test(cell) && !NAME_AND_UNIT.test(cell));
}

const hasValue = ({ cells }: Row): boolean => cells.some(isValue);
const namesTime = ({ cells }: Row): boolean => cells.some((cell) => /^(t$|time\b)/i.test(cell));
const filled = ({ cells }: Row): string[] => cells.filter(Boolean);

/** Not `#N/A`, nor a row of data with an id such as `#1`. */
export const isComment = (row: Row): boolean =>
  /^(#(?!.*[!?]$)|\/\/|% )/.test(row.cells[0]) && !isGap(row.cells[0]) && !hasValue(row);

/** Whether a row has units, and no values, where the next has values. A dash stands for no unit. */
export const isUnitsRow = (row: Row, next: Row | undefined): boolean =>
  filled(row).every((cell) => /^[-–—]+$/.test(cell)) ||
  (!hasValue(row) && row.cells.some((cell, k) => isUnit(cell) && isValue(next?.cells[k] ?? "")));

/** The row that names the columns. Titles, comments and lines such as `Subject,12` may stand above it. */
export function findHeader(rows: readonly Row[], { headerRow, missing = [] }: TableOptions): Row | undefined {
  if (headerRow !== undefined) return rows.find(({ number }) => number === headerRow);
  const sample = rows.slice(0, SAMPLE_ROWS);
  const data = sample.filter(hasValue);
  if (data.length === 0) return sample[0];
  const isWide = data.some((row) => filled(row).length > 1);
  // A row that starts with a value is surely data. One that starts with a label may be a note above the header.
  const sureStart = data.find((row) => isValue(filled(row)[0]) && (!isWide || filled(row).length > 1));
  const body = data.filter(({ number }) => number >= (sureStart?.number ?? 0));
  const fit = fitTo(body);
  let best: Row | undefined;
  let passedData = false;
  for (const row of sample) {
    if (row === (sureStart ?? data.at(-1))) break;
    if (hasValue(row)) passedData = !sureStart;
    else if (fit(row) > (best ? fit(best) : 0)) [best, passedData] = [row, false];
    else if (best && fit(row) === fit(best) && !passedData && !belongsUnder(best, row, missing)) best = row;
  }
  return best;
}

/** Of two rows that could each be the header: whether the lower is units or data, rather than the upper a title. */
function belongsUnder(upper: Row, lower: Row, missing: readonly string[]): boolean {
  const isData = (cell: string): boolean =>
    isGap(cell) || missing.includes(cell) || wordValue(cell) !== undefined || SPOILT_NUMBER.test(cell);
  if (lower.cells.every(isData)) return true;
  if (lower.number !== upper.number + 1) return false;
  // Letters alone, such as k and V, are more often names than units.
  const isLetters = filled(lower).every((cell) => /^\p{L}$/u.test(cell));
  return (
    (!isLetters && lower.cells.every((cell) => isUnit(cell) || isData(cell))) || (namesTime(upper) && !namesTime(lower))
  );
}

/** Scores a row by how many of the data's columns it names. */
function fitTo(data: readonly Row[]): (row: Row) => number {
  const used = new Set(data.flatMap(({ cells }) => cells.flatMap((cell, k) => (cell ? [k] : []))));
  const width = Math.max(...data.map(({ cells }) => cells.length));
  return (row) => {
    const names = row.cells.filter((cell, k) => used.has(k) && !isGap(cell)).length;
    const isTooWide = row.cells.slice(width).some(Boolean);
    return names - (isTooWide ? 0.5 : 0) - (isComment(row) ? 0.25 : 0);
  };
}
