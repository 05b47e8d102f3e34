import { IvimError, type NumberList, type Problem } from "@ivim/core";
import { invalid } from "../invalid.ts";
import { placeOf, unknownName } from "../names.ts";
import { matchColumns } from "../table/table.ts";
import type { SweepOptions } from "./options.ts";

/** One name in `vary`. */
export interface Axis {
  /** Its place among the variables, followed by the parameters. */
  readonly slot: number;
  readonly values: NumberList;
  /** How many runs in a row share a value. */
  readonly repeats: number;
}

/** Which runs a sweep has. They are worked out from their index, so a grid takes no more memory than its axes. */
export interface Runs {
  readonly axes: readonly Axis[];
  readonly from: number;
  readonly to: number;
}

export function runsOf({ names, parameterNames }: Problem, { vary, combine = "grid", range }: SweepOptions): Runs {
  const known = [...names, ...parameterNames];
  const given = matchColumns(vary as Record<string, NumberList>, known);
  if (given.length === 0)
    throw invalid("vary is empty. Name a parameter or a variable, as in { rho: linspace(0, 28, 100) }.");
  const zipped = combine === "zip";
  const lengths = given.map(([, values]) => values.length);
  if (zipped && lengths.some((length) => length !== lengths[0])) {
    throw invalid(
      `With combine: "zip", the lists in vary must be equally long, but ${given.map(([name], k) => `${name} has ${lengths[k]}`).join(" and ")}.`,
    );
  }
  const runsFrom = (first: number): number => lengths.slice(first).reduce((product, length) => product * length, 1);
  const count = zipped ? lengths[0] : runsFrom(0);
  if (count > Number.MAX_SAFE_INTEGER)
    throw new IvimError("limit", `The grid has ${count} runs, and the most is 2^53. Did you mean combine: "zip"?`);
  const [from, to] = range ?? [0, count];
  if (from > to || to > count)
    throw invalid(`range must run upwards within [0, ${count}], the sweep's runs, not from ${from} to ${to}.`);
  const axes = given.map(([name, values], k): Axis => {
    const slot = placeOf(name, known);
    if (slot < 0) throw unknownName("vary", name, "parameter or variable", known);
    return { slot, values, repeats: zipped ? 1 : runsFrom(k + 1) };
  });
  return { axes, from, to };
}

/** The varied values of some runs in a row, as `[axis * count + run]`. */
export function inputsOf({ axes }: Runs, start: number, count: number): Float64Array {
  const inputs = new Float64Array(axes.length * count);
  axes.forEach(({ values, repeats }, axis) => {
    let left = repeats - (start % repeats);
    let place = ((start - (start % repeats)) / repeats) % values.length;
    for (let at = axis * count, end = at + count; at < end; at++) {
      inputs[at] = values[place];
      if (--left > 0) continue;
      left = repeats;
      if (++place === values.length) place = 0;
    }
  });
  return inputs;
}
