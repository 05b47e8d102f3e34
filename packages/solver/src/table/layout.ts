import { isValue } from "./cells.ts";
import { quoted, tableFault } from "./faults.ts";
import { findHeader, isComment, isUnitsRow } from "./header.ts";
import { columnNamed } from "./matching.ts";
import type { TableOptions } from "./options.ts";
import type { Row } from "./row.ts";

/** A column as the file has it. */
export interface RawColumn {
  readonly name: string;
  readonly cells: readonly string[];
  /** The row of each cell. */
  readonly rowNumbers: readonly number[];
}

/** The named columns, without what stands around them. */
export function columnsOf(rows: readonly Row[], options: TableOptions): RawColumn[] {
  const { headerRow, ignore = [] } = options;
  if (rows.length === 0) throw tableFault("the table is empty.");
  const header = findHeader(rows, options);
  if (!header && headerRow) throw tableFault(`headerRow is ${headerRow}, but that row is empty.`);
  if (!header)
    throw tableFault(
      `the table has no header: row ${rows[0].number} holds values. Add a first row of names, such as "t,x". If some names are numbers, give their row, as in { headerRow: ${rows[0].number} }.`,
    );
  const names = namesIn(header);
  const body = rows.filter((row) => row.number > header.number && !isComment(row));
  if (body.length > 0 && isUnitsRow(body[0], body[1])) body.shift();
  if (body.length === 0) throw tableFault(`there are no rows of data under the header, row ${header.number}.`);
  checkShape(body, names, header.number);
  checkNoTotal(body[body.length - 1]);
  const ignored = ignore.map((name) => {
    const column = columnNamed(name, names.filter(Boolean));
    if (column === undefined) throw tableFault(`ignore: the header, row ${header.number}, has no ${quoted(name)}.`);
    return column;
  });
  const kept = names.map((name) => (ignored.includes(name) ? "" : name));
  checkDistinct(kept, header.number);
  const rowNumbers = body.map(({ number }) => number);
  return kept.flatMap((name, k) => (name ? [{ name, cells: body.map(({ cells }) => cells[k]), rowNumbers }] : []));
}

function namesIn({ cells }: Row): string[] {
  const names = cells.map((cell) => cell.replace(/\s+/g, " ").normalize());
  // NumPy writes its header as a comment.
  return [names[0].replace(/^# ?(?=\p{L})(?!of )/u, ""), ...names.slice(1)];
}

function checkDistinct(names: readonly string[], row: number): void {
  const places = new Map<string, number>();
  names.forEach((name, k) => {
    if (name && places.has(name))
      throw tableFault(
        `row ${row} names both column ${places.get(name)} and column ${k + 1} ${quoted(name)}. Rename one of them.`,
      );
    places.set(name, k + 1);
  });
}

function checkShape(body: readonly Row[], names: readonly string[], headerRow: number): void {
  const width = names.findLastIndex(Boolean) + 1;
  for (const { number, cells } of body) {
    if (cells.length < width || cells.slice(names.length).some(Boolean)) {
      const advice =
        cells.length < width
          ? "Keep the separator of an empty cell, and start a note with #."
          : "Name every column, and put quotes around a cell that holds the separator, such as a decimal comma.";
      throw tableFault(
        `row ${number} has ${cells.length} cell${cells.length === 1 ? "" : "s"}, but the header, row ${headerRow}, has ${width}. ${advice}`,
      );
    }
    // pandas and R leave their row labels unnamed, in the first column.
    const unnamed = cells.findIndex((cell, k) => k > 0 && !names[k] && isValue(cell));
    if (unnamed >= 0)
      throw tableFault(
        `row ${number} has ${quoted(cells[unnamed])} in column ${unnamed + 1}, which has no name in row ${headerRow}. Name it, or give headerRow if the header is another row.`,
      );
  }
}

/** Under a column of ids, nothing else would tell a total from data. */
function checkNoTotal({ number, cells }: Row): void {
  if (/^((grand )?totals?|sum):?$/i.test(cells[0]))
    throw tableFault(
      `row ${number} starts with ${quoted(cells[0])}, so it seems to sum the others. Remove or rename it.`,
    );
}
