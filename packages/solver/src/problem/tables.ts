import {
  describePath,
  describeValue,
  isList,
  isRecord,
  IvimError,
  lazy,
  validate,
  type ProblemTable,
} from "@ivim/core";
import { isPlainName } from "@ivim/equations";
import * as z from "zod/mini";
import { invalid } from "../invalid.ts";
import { spellings } from "./spellings.ts";

const MOST_ROWS = 10_000_000;

const tableSchema = lazy(() => {
  const column = z.custom<ArrayLike<unknown>>(isList, "an array of numbers");
  return z.strictObject({ x: column, y: column, interpolation: z.optional(z.enum(["linear", "previous", "spline"])) });
});

/** Checks tables that are given by name, and copies them with `x` ascending. `subject` names the call in errors. */
export function readTables(given: unknown, subject: string): readonly ProblemTable[] {
  const refuse = (message: string): IvimError => invalid(`${subject}: ${message}`);
  const form = "as in tables: { beta: { x: [0, 1], y: [2, 3] } }";
  if (!isRecord(given))
    throw refuse(`tables must be an object of tables by name, ${form}, not ${describeValue(given)}.`);
  const entries = Object.entries(given as object);
  spellings(Object.keys(given as object), "tables", refuse);
  const tables = entries.map(([name, table]) => {
    const where = `${subject}: ${describePath(["tables", name])}`;
    if (!isRecord(table)) throw invalid(`${where} must be a table, ${form}, not ${describeValue(table)}.`);
    if (!isPlainName(name) || name === "t") {
      throw invalid(
        `${where}: text cannot call this name. Use letters, digits and _, starting with a letter, and not t.`,
      );
    }
    return readTable(name, table, where);
  });
  return Object.freeze(tables);
}

function readTable(name: string, given: unknown, where: string): ProblemTable {
  const { interpolation = "linear", ...columns } = validate(tableSchema(), given, where);
  const rows = columns.x.length;
  if (rows !== columns.y.length) {
    throw invalid(`${where} has ${rows} values in x and ${columns.y.length} in y. Give one y for each x.`);
  }
  if (rows === 0) throw invalid(`${where} has no rows. Give it at least one.`);
  if (rows > MOST_ROWS) {
    throw new IvimError("limit", `${where} has ${rows} rows, and can have ${MOST_ROWS} at the most. Thin it out.`);
  }
  const x = readColumn(columns.x, "x", where);
  const y = readColumn(columns.y, "y", where);
  if (checkOrder(x, where) < 0) for (const column of [x, y]) column.reverse();
  return Object.freeze({ name, x, y, interpolation });
}

const rowOf = (column: string, index: number): string => `row ${index + 1} (${column}[${index}])`;

function readColumn(given: ArrayLike<unknown>, column: string, where: string): Float64Array {
  const values = new Float64Array(given.length);
  for (let k = 0; k < values.length; k++) {
    const value = given[k];
    if (typeof value !== "number" || !Number.isFinite(value)) {
      const advice =
        typeof value === "string" ? "Convert the text to a number." : "Fill the gap, or leave the row out.";
      throw invalid(`${where}: ${rowOf(column, k)} is ${describeValue(value)}, and must be a finite number. ${advice}`);
    }
    values[k] = value;
  }
  return values;
}

/** 1 if x ascends and −1 if it descends. Most of its steps decide, so that one wrong row is the one that is named. */
function checkOrder(x: Float64Array, where: string): number {
  let balance = 0;
  for (let k = 1; k < x.length; k++) balance += Math.sign(x[k] - x[k - 1]);
  const direction = balance < 0 ? -1 : 1;
  for (let k = 1; k < x.length; k++) {
    if ((x[k] - x[k - 1]) * direction > 0) continue;
    const advice =
      x[k] === x[k - 1] ? 'Give each x once. For jumps, use interpolation: "previous".' : "Sort the rows by x.";
    const order = direction > 0 ? "ascending" : "descending";
    throw invalid(
      `${where}: x must be strictly ${order}, but ${rowOf("x", k)} is ${x[k]}, after ${x[k - 1]}. ${advice}`,
    );
  }
  return direction;
}
