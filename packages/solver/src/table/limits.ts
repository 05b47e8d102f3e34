import { IvimError } from "@ivim/core";

const MOST_BYTES = 33_554_432;
// Those of an Excel sheet.
const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;

const beyond = (what: string): IvimError =>
  new IvimError("limit", `readTable: ${what}. Save only the rows and columns that you need.`);

export function checkSize(size: number, unit: "bytes" | "characters"): void {
  if (size > MOST_BYTES) throw beyond(`the table has ${size} ${unit}, and the most is ${MOST_BYTES} (32 MiB)`);
}

export function checkRowCount(text: string): void {
  for (let start = 0, rows = 1; start < text.length; rows++) {
    if (rows > MOST_ROWS) throw beyond(`the table has more than ${MOST_ROWS} rows, which is the most`);
    start = text.indexOf("\n", start) + 1 || text.length;
  }
}

export function checkColumnCount(count: number, row: number): void {
  if (count > MOST_COLUMNS) throw beyond(`row ${row} has ${count} columns, and the most is ${MOST_COLUMNS}`);
}
