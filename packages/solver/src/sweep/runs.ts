import {
  elementName,
  isList,
  IvimError,
  postOrder,
  type Expr,
  type Leaf,
  type NumberList,
  type Operation,
  type Problem,
} from "@ivim/core";
import { evaluatorOf } from "../evaluate.ts";
import { invalid } from "../invalid.ts";
import type { Job } from "../job.ts";
import { labelsOf, parametersOf, refuseFixed, shapeNamed, unknownName, variablesOf } from "../names.ts";
import { matchColumns } from "../table/table.ts";
import { countRuns } from "./count.ts";
import type { Distribution } from "./distributions.ts";
import { drawnFrom, type Drawn } from "./draws.ts";
import type { SweepOptions } from "./options.ts";

/** One name in `vary`. */
export type Axis = {
  readonly name: string;
  /** Its place among the variables, followed by the parameters. */
  readonly slot: number;
} & (
  | {
      readonly values: NumberList;
      /** How many runs in a row share a value. */
      readonly repeats: number;
    }
  | Drawn
);

/** Which runs a sweep has. They are worked out from their index, so a grid takes no more memory than its axes. */
export interface Runs {
  readonly axes: readonly Axis[];
  /** The places of each run's own inputs: those of the axes, and then the initial values that follow from them. */
  readonly slots: readonly number[];
  /** The formulas of those initial values, and what fills them in for so many runs. */
  readonly following?: readonly Expr[];
  readonly derive?: (inputs: Float64Array, count: number) => void;
  readonly from: number;
  readonly to: number;
}

/** The place of a name in `vary`, among the variables followed by the parameters. */
function slotOf(problem: Problem, name: string, known: readonly string[]): number {
  const variable = shapeNamed(name, variablesOf(problem), "vary");
  const shape = variable ?? shapeNamed(name, parametersOf(problem), "vary");
  if (!shape) throw unknownName("vary", name, "parameter or variable", known);
  if (shape.ranges.length > 0)
    throw invalid(
      `vary: "${name}" is an array. Vary single elements, as "${elementName(shape, shape.first)}", or a parameter that it is given in.`,
    );
  if (variable) return shape.first;
  refuseFixed(problem, shape, "vary");
  return problem.size + shape.first;
}

export function runsOf(problem: Problem, { vary, combine = "grid", range, samples, seed = 0 }: SweepOptions): Runs {
  const known = [variablesOf(problem), parametersOf(problem)].flatMap(labelsOf);
  const all = matchColumns(vary as Record<string, NumberList | Distribution>, known);
  if (all.length === 0)
    throw invalid("vary is empty. Name a parameter or a variable, as in { rho: linspace(0, 28, 100) }.");
  const given = all.filter((entry): entry is [string, NumberList] => isList(entry[1]));
  if (given.length < all.length !== (samples !== undefined))
    throw invalid(
      samples === undefined
        ? "A sweep that draws from distributions needs samples, the number of draws."
        : "samples is for a vary with distributions, such as { k: logNormal(1, 0.3) }.",
    );
  const zipped = combine === "zip";
  const lengths = given.map(([, values]) => values.length);
  if (zipped && lengths.some((length) => length !== lengths[0])) {
    throw invalid(
      `With combine: "zip", the lists in vary must be equally long, but ${given.map(([name], k) => `${name} has ${lengths[k]}`).join(" and ")}.`,
    );
  }
  // Each combination of the lists has all the samples in a row.
  const runsFrom = (first: number): number =>
    lengths.slice(first).reduce((product, length) => product * length, samples ?? 1);
  const count = countRuns({ vary, combine, samples });
  if (count > Number.MAX_SAFE_INTEGER)
    throw new IvimError("limit", `The grid has ${count} runs, and the most is 2^53. Did you mean combine: "zip"?`);
  const [from, to] = range ?? [0, count];
  if (from > to || to > count)
    throw invalid(`range must run upwards within [0, ${count}], the sweep's runs, not from ${from} to ${to}.`);
  const axes = all.map(([name, values]): Axis => {
    const slot = slotOf(problem, name, known);
    if (!isList(values)) return { name, slot, ...drawnFrom(values as Distribution, seed, name) };
    return {
      name,
      slot,
      values: values as NumberList,
      repeats: runsFrom(zipped ? Infinity : given.findIndex(([own]) => own === name) + 1),
    };
  });
  return { axes, slots: axes.map(({ slot }) => slot), from, to };
}

/** The runs, with the initial values that are formulas in varied parameters as further inputs. */
export function withFormulas(runs: Runs, { formulas, initial, parameters, tables = [] }: Job): Runs {
  const isVaried = (node: Leaf | Operation): boolean =>
    node.op === "leaf" && node.kind === "parameter" && runs.slots.includes(initial.length + node.index);
  const following = [...(formulas?.(runs.slots.map((slot) => slot - initial.length)) ?? [])].filter(
    ([v, formula]) => !runs.slots.includes(v) && postOrder([formula]).some(isVaried),
  );
  if (following.length === 0) return runs;
  const expressions = following.map(([, formula]) => formula);
  const evaluate = evaluatorOf(expressions, parameters.length);
  const [own, values] = [parameters.slice(), new Float64Array(following.length)];
  function derive(inputs: Float64Array, count: number): void {
    for (let run = 0; run < count; run++) {
      runs.slots.forEach(
        (slot, axis) => slot >= initial.length && (own[slot - initial.length] = inputs[axis * count + run]),
      );
      evaluate(0, initial, values, own, tables);
      for (let k = 0; k < values.length; k++) inputs[(runs.slots.length + k) * count + run] = values[k];
    }
  }
  return { ...runs, slots: [...runs.slots, ...following.map(([v]) => v)], following: expressions, derive };
}

/** Fills in the values of one name, for the runs from `start` on. */
export function fillAxis(values: Float64Array, axis: Axis, start: number): Float64Array {
  if ("draw" in axis) {
    for (let run = 0; run < values.length; run++) values[run] = axis.draw(start + run);
    return values;
  }
  const { values: list, repeats } = axis;
  let left = repeats - (start % repeats);
  let place = ((start - (start % repeats)) / repeats) % list.length;
  for (let run = 0; run < values.length; run++) {
    values[run] = list[place];
    if (--left > 0) continue;
    left = repeats;
    if (++place === list.length) place = 0;
  }
  return values;
}

/** The varied values of some runs in a row, as `[axis * count + run]`. */
export function inputsOf({ axes, slots, derive }: Runs, start: number, count: number): Float64Array {
  const [only] = axes;
  if (slots.length === 1 && "values" in only && only.values instanceof Float64Array)
    return only.values.subarray(start, start + count);
  const inputs = new Float64Array(slots.length * count);
  axes.forEach((axis, k) => fillAxis(inputs.subarray(k * count, (k + 1) * count), axis, start));
  derive?.(inputs, count);
  return inputs;
}

/** The same for any runs. */
export function inputsAt({ axes, slots, derive }: Runs, indices: readonly number[]): Float64Array {
  const inputs = new Float64Array(slots.length * indices.length);
  axes.forEach((axis, k) => {
    const valueAt = (index: number): number =>
      "draw" in axis
        ? axis.draw(index)
        : axis.values[((index - (index % axis.repeats)) / axis.repeats) % axis.values.length];
    inputs.set(indices.map(valueAt), k * indices.length);
  });
  derive?.(inputs, indices.length);
  return inputs;
}
