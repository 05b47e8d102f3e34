import type Papa from "papaparse";
import { isValue } from "./cells.ts";
import { tableFault } from "./faults.ts";
import { findHeader, SAMPLE_ROWS } from "./header.ts";
import { checkColumnCount } from "./limits.ts";
import type { TableOptions } from "./options.ts";
import type { Row } from "./row.ts";

type Parse = typeof Papa.parse;

// Commas come last, since they also stand inside numbers.
const SEPARATORS = ["\t", ";", "|", ","];
const INVISIBLE = /[\u200b\u200e\u200f\u2060]/g;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const DECLARATION = /^"?sep=(.)"?[,;\t ]*(?=\n)/i;

/** The rows that are not empty, and what separates their cells. */
export async function splitRows(text: string, options: TableOptions): Promise<{ rows: Row[]; separator: string }> {
  const { parse } = (await import("papaparse")).default;
  const [declaration = "", declared] = DECLARATION.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const separator = options.separator ?? declared ?? likeliestSeparator(parse, body, options);
  const { rows, brokenRow } = split(parse, body, separator, Infinity);
  if (brokenRow)
    throw tableFault(
      `row ${brokenRow} has a quote that does not close at the end of its cell. Close it, and write a quote inside a cell as "".`,
    );
  return { rows, separator };
}

function tidy(cell: string): string {
  const trimmed = cell
    .replace(INVISIBLE, "")
    .replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"))
    .trim();
  // The parser keeps quotes that follow a space, as in `1, "2"`.
  return trimmed.endsWith('"') ? trimmed.replace(/^=?"([^"]*)"$/, "$1").trim() : trimmed;
}

function split(parse: Parse, text: string, delimiter: string, most: number): { rows: Row[]; brokenRow?: number } {
  const rows: Row[] = [];
  let number = 0;
  let brokenRow: number | undefined;
  parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // The fast mode splits all lines before it gives the first.
    fastMode: false,
    step({ data, errors }, parser) {
      checkColumnCount(data.length, ++number);
      const cells = data.map(tidy);
      if (cells.some(Boolean)) rows.push({ number, cells });
      if (errors.length > 0) brokenRow = number;
      if (brokenRow || rows.length >= most) parser.abort();
    },
  });
  return { rows, brokenRow };
}

/** The one that finds values in the most rows, under a header. The parser's own guess is misled by titles and decimal commas. */
function likeliestSeparator(parse: Parse, text: string, options: TableOptions): string {
  const scores = SEPARATORS.map((separator) => {
    const { rows } = split(parse, text, separator, SAMPLE_ROWS + (options.headerRow ?? 0));
    const header = findHeader(rows, options);
    const below = rows.filter(({ number, cells }) => number > (header?.number ?? 0) && cells.some(isValue));
    if (!header) return below.length / 4;
    if (header.cells.length > 1) return below.length + 0.5;
    return below.filter(({ cells }) => cells.length === 1).length / 2;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}
