import { remember, type Expr, type Problem } from "@ivim/core";
import { constantValues } from "./evaluate.ts";
import { invalid } from "./invalid.ts";
import { override, placeOf, unknownName } from "./names.ts";
import type { SolveOptions } from "./options.ts";
import { readTables } from "./problem/index.ts";

/** The numbers that a run starts with. */
export interface Start {
  readonly parameters: Float64Array;
  readonly initial: Float64Array;
  readonly tables: Problem["tables"];
  /** The initial values that still follow from the parameters, by variable. */
  readonly formulas?: ReadonlyMap<number, Expr>;
}

const defaults = new WeakMap<Problem, Pick<Start, "initial" | "parameters">>();

function tablesWith({ tables = [] }: Problem, given: SolveOptions["tables"]): Problem["tables"] {
  const [merged, names] = [[...tables], tables.map(({ name }) => name)];
  for (const table of readTables(given, "options")) {
    const place = placeOf(table.name, names);
    if (place < 0) throw unknownName("tables", table.name, "table", names);
    const { interpolation = tables[place].interpolation } = given?.[table.name] ?? {};
    merged[place] = { ...table, interpolation };
  }
  return merged;
}

function overrideInitial(
  problem: Problem,
  given: NonNullable<SolveOptions["initial"]>,
  initial: Float64Array,
  parameters: Float64Array,
): void {
  override(initial, given, ["initial", "variable"], problem.names, (name, value) => {
    // A fractional equation's initial derivative is kept among the parameters.
    const place = placeOf(name, problem.parameterNames);
    if (!problem.caputo?.slopes.includes(place)) return false;
    parameters[place] = value;
    return true;
  });
}

/** Works out the initial values that are formulas and were not overridden, which are those that are still NaN. */
function followFormulas(
  { initialFormulas = [], names }: Problem,
  { initial, parameters, tables = [] }: Start,
): Map<number, Expr> {
  const formulas = new Map(
    initialFormulas.flatMap((formula, v) => (Number.isNaN(initial[v]) ? [[v, formula as Expr] as const] : [])),
  );
  const values = constantValues([...formulas.values()], parameters, tables);
  [...formulas.keys()].forEach((v, k) => {
    if (!Number.isFinite(values[k]))
      throw invalid(
        `The initial value of ${names[v]} is ${values[k]} with these parameters, and must be a finite number.`,
      );
    initial[v] = values[k];
  });
  return formulas;
}

export function checkFloors({ nonNegative, names }: Problem, state: Float64Array): void {
  const below = nonNegative?.find((v) => state[v] < 0);
  if (below !== undefined) throw invalid(`"${names[below]}" is in nonNegative, so it cannot be ${state[below]}.`);
}

export function startOf(problem: Problem, options: SolveOptions): Start {
  // These are kept, since reading a frozen array is slow beside a small solve.
  const usual = remember(defaults, problem, () => ({
    initial: Float64Array.from(problem.initial, (value, v) =>
      problem.initialFormulas?.[v] === undefined ? value : NaN,
    ),
    parameters: Float64Array.from(problem.parameterValues),
  }));
  const [parameters, initial] = [usual.parameters.slice(), usual.initial.slice()];
  if (options.parameters) override(parameters, options.parameters, ["parameters", "parameter"], problem.parameterNames);
  if (options.initial) overrideInitial(problem, options.initial, initial, parameters);
  const tables = options.tables ? tablesWith(problem, options.tables) : problem.tables;
  const formulas = problem.initialFormulas && followFormulas(problem, { initial, parameters, tables });
  checkFloors(problem, initial);
  return { parameters, initial, tables, formulas };
}
