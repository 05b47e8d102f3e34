import { canonicalName } from "@ivim/equations";
import { invalid } from "../invalid.ts";
import { quoted } from "./faults.ts";

/** `Time (h)` gives `Time`. An index, as in `u[2]`, is part of the name. */
const withoutUnit = (column: string): string =>
  column.replace(/(?<=.)(\([^()]*\)|\[(?![\d, ]+\])[^[\]]*\])$/, "").trim();

const anyCase = (name: string): string => canonicalName(name).toLowerCase();

/** Beside a `time`, a `T` is something else, such as a temperature. */
const timeAsT = (name: string): string => (name === "T" ? name : anyCase(name).replace(/^time$/, "t"));

/** Ways to spell a name, from the strictest. The second item spells a column, where that differs. */
const SPELLINGS: readonly (readonly [(name: string) => string, ((column: string) => string)?])[] = [
  [(name) => name],
  [canonicalName],
  [canonicalName, (column) => canonicalName(withoutUnit(column))],
  [timeAsT, (column) => timeAsT(withoutUnit(column))],
  [anyCase],
  [anyCase, (column) => anyCase(withoutUnit(column))],
];

function grouped(names: Iterable<string>, spell: (name: string) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const spelling = spell(name);
    groups.set(spelling, [...(groups.get(spelling) ?? []), name]);
  }
  return groups;
}

/** The wanted name of each column that has one. A closer match goes first, and a tie is an error. */
export function pairNames(columns: readonly string[], wanted: readonly string[]): Map<string, string> {
  const pairs = new Map<string, string>();
  const [freeColumns, freeNames] = [new Set(columns), new Set(wanted)];
  for (const [spellName, spellColumn = spellName] of SPELLINGS) {
    const namesBySpelling = grouped(freeNames, spellName);
    for (const [spelling, rivals] of grouped(freeColumns, spellColumn)) {
      const names = namesBySpelling.get(spelling);
      if (!names) continue;
      if (rivals.length > 1)
        throw invalid(`"${names[0]}" could be the column ${rivals.map(quoted).join(" or ")}. Name one exactly so.`);
      if (names.length > 1)
        throw invalid(
          `The column ${quoted(rivals[0])} could be ${names.map(quoted).join(" or ")}. Name it exactly so.`,
        );
      pairs.set(rivals[0], names[0]);
      freeColumns.delete(rivals[0]);
      freeNames.delete(names[0]);
    }
  }
  return pairs;
}

/** The column that a name stands for, if any. */
export const columnNamed = (name: string, columns: readonly string[]): string | undefined =>
  [...pairNames(columns, [name]).keys()][0];
