import type { Band, Caputo, NumberList, Problem } from "@ivim/core";
import { shareCode } from "./code.ts";
import { readEvent } from "./events.ts";
import { readNonNegative } from "./non-negative.ts";
import { checkOrders } from "./orders.ts";
import { readSpec, refusal } from "./schema.ts";
import type { EquationSpec, FunctionSpec } from "./spec.ts";
import { functionSystem, textSystem, type System } from "./system.ts";
import { readTables } from "./tables.ts";

const { freeze } = Object;
const defined = new WeakSet<object>();

/** Whether a value came from {@link defineProblem}. */
export function isProblem(value: unknown): value is Problem {
  return defined.has(value as object);
}

/** Checks and parses a problem given as equation text. It can then be solved or swept any number of times. */
export function defineProblem<V extends string, P extends string = never>(spec: EquationSpec<V, P>): Problem<V, P>;
/** Checks a problem given as a function. It can then be solved or swept any number of times. */
export function defineProblem<V extends string = `y${number}`, P extends string = never>(
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- As one, V would be the keys of an array.
  spec: FunctionSpec<V, P>,
): Problem<V, P>;
/** Checks a problem whose kind is known only at run time. */
export function defineProblem(spec: EquationSpec | FunctionSpec): Problem;
export function defineProblem(given: EquationSpec | FunctionSpec): Problem {
  const spec = readSpec(given);
  const [start, end] = spec.span;
  if (!Number.isFinite(end - start)) throw refusal("span is too long: its length overflows. Rescale the time.");
  const parameters = spec.parameters ?? {};
  const parameterNames = Object.keys(parameters);
  const tables = spec.tables === undefined ? [] : readTables(spec.tables, "defineProblem");
  const system =
    "rhs" in spec ? functionSystem(spec, parameterNames, tables) : textSystem(spec, parameterNames, tables);
  const events = (spec.events ?? []).map((event, index) =>
    readEvent(event, `events[${index}]`, system, parameterNames.length),
  );
  const nonNegative = readNonNegative(spec.nonNegative ?? [], system);
  const slopes = [...system.slopes.values()];

  const problem: Problem = freeze({
    names: freeze(system.names),
    initial: freeze(system.initial),
    ...(system.initialFormulas && { initialFormulas: freeze(system.initialFormulas) }),
    parameterNames: freeze([...parameterNames, ...slopes.map(({ name }) => name)]),
    parameterValues: freeze([...Object.values(parameters), ...slopes.map(({ value }) => value)]),
    span: freeze([start, end] as const),
    model: freeze(system.model),
    breakpoints: freeze([...new Set(spec.breakpoints)].sort((a, b) => a - b)),
    events: freeze(events),
    ...(spec.band && { band: fitBand(spec.band, system) }),
    ...("rhs" in spec && spec.sparsity && { sparsity: readSparsity(spec, spec.sparsity) }),
    ...(system.orders.some((order) => order !== 1) && { caputo: caputoOf(system, parameterNames.length) }),
    ...(tables.length > 0 && { tables }),
    ...(nonNegative.length > 0 && { nonNegative: freeze(nonNegative) }),
    warnings: freeze(system.warnings()),
    parse: (text: string, subject: string) => system.scope().expression(text, subject),
  });
  checkOrders(problem, problem.parameterValues);
  defined.add(problem);
  if ("equations" in spec) shareCode(problem, spec);
  return problem;
}

function caputoOf({ orders, slopes }: System, firstSlope: number): Caputo {
  let next = firstSlope;
  return freeze({ orders: freeze(orders), slopes: freeze(orders.map((_, k) => (slopes.has(k) ? next++ : undefined))) });
}

/** A band wider than the matrix is cut down to it, unless that would move the entries of the user's Jacobian. */
function fitBand({ lower, upper }: Band, { names, model }: System): Band {
  const widest = Math.max(names.length - 1, 0);
  if (Math.max(lower, upper) > widest && model.kind === "function" && model.jacobian) {
    throw refusal(`band is wider than the Jacobian. Its lower and upper can be ${widest} at the most.`);
  }
  return freeze({ lower: Math.min(lower, widest), upper: Math.min(upper, widest) });
}

function readSparsity(
  { initial: { length: size }, band }: FunctionSpec,
  rows: readonly NumberList[],
): Problem["sparsity"] {
  if (band) throw refusal("sparsity cannot go with band. Give one of the two.");
  if (rows.length !== size)
    throw refusal(`sparsity has ${rows.length} rows and initial has length ${size}. Give one per variable.`);
  const seenIn = new Int32Array(size).fill(-1);
  const read = (column: number, row: number): number => {
    if (!Number.isInteger(column) || column < 0 || column >= size)
      throw refusal(`sparsity[${row}] has ${column}, but the places in y are the whole numbers from 0 to ${size - 1}.`);
    if (seenIn[column] === row)
      throw refusal(
        `sparsity[${row}] has ${column} twice. A row lists places in y, each once; it is no mask of 0 and 1.`,
      );
    seenIn[column] = row;
    return column;
  };
  return freeze(rows.map((columns, row) => freeze(Array.from(columns, (column) => read(column, row)))));
}
