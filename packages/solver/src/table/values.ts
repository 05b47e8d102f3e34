import { isGap, wordValue } from "./cells.ts";
import { daysSince, instantOf } from "./dates.ts";
import { quoted, tableFault } from "./faults.ts";
import type { RawColumn } from "./layout.ts";
import { isNumber, markOf, numberOf, type DecimalMark } from "./numbers.ts";
import type { TableOptions } from "./options.ts";
import type { TableColumn } from "./table.ts";

type Kind = "numbers" | "dates" | "text";

const cellAt = ({ name, cells, rowNumbers }: RawColumn, k: number): string =>
  `row ${rowNumbers[k]} has ${quoted(cells[k])} in column ${quoted(name)}`;

/** Turns each column's cells into numbers, or says why it has none. */
export function convert(raw: readonly RawColumn[], separator: string, options: TableOptions): TableColumn[] {
  const missing = new Set(options.missing?.map((word) => word.trim().toLowerCase()));
  const blanked = (cell: string): string => (isGap(cell) || missing.has(cell.toLowerCase()) ? "" : cell);
  const columns = raw.map((column) => ({ ...column, cells: column.cells.map(blanked) }));
  const kinds = columns.map(kindOfColumn);
  if (kinds.length === 0) throw tableFault("ignore leaves no column.");
  if (kinds.every((kind) => kind === "text"))
    throw tableFault(
      `no column holds numbers, or the cells are not separated by commas, semicolons, tabs or bars: ${whyText(columns[0])}`,
    );
  const ownMarks = columns.map((column, k) =>
    kinds[k] === "numbers" ? (options.decimal ?? markIn(column)) : undefined,
  );
  const fileMarks = new Set(ownMarks.filter((mark) => mark !== undefined));
  let origin = instantOf(options.origin ?? "");
  return columns.map((column, k) => {
    const { name, cells } = column;
    if (kinds[k] === "text") return { name, fault: `${quoted(name)} is a column of text: ${whyText(column)}` };
    if (kinds[k] === "numbers")
      return { name, values: numbersIn(column, ownMarks[k] ?? impliedMark(column, fileMarks, separator)) };
    const instants = Float64Array.from(cells, (cell) => instantOf(cell) ?? NaN);
    const start = (origin ??= instants.reduce((least, instant) => (instant < least ? instant : least), Infinity));
    return { name, values: instants.map((instant) => daysSince(start, instant)) };
  });
}

function kindOfCell(cell: string): Kind {
  if (isNumber(cell) || wordValue(cell) !== undefined) return "numbers";
  return instantOf(cell) === undefined ? "text" : "dates";
}

/** Text in a column of mostly values is a mistake, and must not make the column vanish. */
function kindOfColumn(column: RawColumn): Kind {
  const counts = { numbers: 0, dates: 0, text: 0 };
  for (const cell of column.cells) if (cell) counts[kindOfCell(cell)]++;
  if (counts.text > counts.numbers + counts.dates) return "text";
  const kind = counts.dates > counts.numbers ? "dates" : "numbers";
  if (counts[kind] === counts.numbers + counts.dates + counts.text) return kind;
  const stray = column.cells.findIndex((cell) => cell && kindOfCell(cell) !== kind);
  throw tableFault(
    `${cellAt(column, stray)}, among ${kind}. Correct it, read it as a gap with { missing: [${quoted(column.cells[stray])}] }, or leave the column out with { ignore: [${quoted(column.name)}] }.`,
  );
}

function whyText(column: RawColumn): string {
  const first = column.cells.findIndex((cell) => cell && kindOfCell(cell) === "text");
  const cell = column.cells[first];
  const place = cellAt(column, first);
  if (/^\d+[-./]\w+[-./]\d/.test(cell))
    return `${place}. Write dates year first, as in 2024-03-01 or 2024-03-01 08:30.`;
  if (/^\d+:\d\d/.test(cell)) return `${place}. Write a time as one number, such as hours, or with its ISO date.`;
  return `${place}, which is not a number. If it marks a gap, list it in the option missing.`;
}

/** The decimal mark that a column's own numbers show. */
function markIn({ cells }: RawColumn): DecimalMark | undefined {
  return markOf(cells.find(markOf) ?? "");
}

/** The decimal mark of a column that shows none itself. */
function impliedMark(column: RawColumn, fileMarks: ReadonlySet<DecimalMark>, separator: string): DecimalMark {
  // Between commas, a point is taken at its word unless the file has decimal commas too.
  const trustsPoints = separator === "," && !fileMarks.has(",");
  const open = column.cells.findIndex((cell) => cell.includes(",") || (!trustsPoints && cell.includes(".")));
  if (open < 0) return ".";
  const [fileMark] = fileMarks;
  const cell = column.cells[open];
  if (fileMarks.size === 1 && (separator !== "," || cell.includes(","))) return fileMark;
  throw tableFault(
    `${cellAt(column, open)}, which is ambiguous. Give { decimal: "." } if it is ${numberOf(cell, ".")}, or { decimal: "," } if it is ${numberOf(cell, ",")}.`,
  );
}

function numbersIn(column: RawColumn, mark: DecimalMark): Float64Array {
  return Float64Array.from(column.cells, (cell, k) => {
    if (!cell) return NaN;
    const value = numberOf(cell, mark);
    if (Number.isFinite(value)) return value;
    const word = wordValue(cell);
    if (word !== undefined) return word;
    if (!Number.isNaN(value)) throw tableFault(`${cellAt(column, k)}, which is too large for a number.`);
    throw tableFault(
      `${cellAt(column, k)}, but the column's decimal mark is "${mark}". Write all its numbers one way.`,
    );
  });
}
