import { IvimError } from "@ivim/core";
import { findJumps, MOST_SAVES, OUTPUT, type ReductionKind } from "@ivim/integrator";
import type { Job, NamedQuantity } from "../job.ts";
import type { SweepOptions } from "./options.ts";
import type { Runs } from "./runs.ts";

/** A sweep that has been checked and is ready to run. */
export interface Plan {
  readonly job: Job;
  readonly runs: Runs;
  readonly threads?: number;
  /** The first slot of the reductions, and of the saved states, which lie time by time; and the number of slots. */
  readonly slots: { readonly reduced: number; readonly saved: number; readonly all: number };
}

/** The outputs of some runs, as `[slot * count + run]`. */
export interface RawChunk {
  readonly outputs: Float64Array | Float32Array;
  readonly threads: number;
  /** Whether all of them ran side by side in a kernel. */
  readonly kernel: boolean;
}

/** Computes a chunk, given its varied values. */
export type ChunkRunner = (inputs: Float64Array, count: number) => Promise<RawChunk>;

/** The initial values and the parameters of one run in a chunk. */
export function valuesOf({ job, runs }: Plan, inputs: Float64Array, run: number): Pick<Job, "initial" | "parameters"> {
  const [initial, parameters] = [job.initial.slice(), job.parameters.slice()];
  runs.axes.forEach(({ slot }, axis) => {
    const value = inputs[(axis * inputs.length) / runs.axes.length + run];
    if (slot < initial.length) initial[slot] = value;
    else parameters[slot - initial.length] = value;
  });
  return { initial, parameters };
}

export function planOf(job: Job, runs: Runs, { reduce = {}, threads }: SweepOptions): Plan {
  const saves = job.saveAt?.length ?? 0;
  if (saves > MOST_SAVES)
    throw new IvimError(
      "limit",
      `A sweep saves at most ${MOST_SAVES} times a run, not ${saves}. Thin saveAt, or use reduce.`,
    );
  if (job.precision === "f32" && job.maxSteps > 2 ** 24) {
    throw new IvimError(
      "limit",
      `f32 can count to 2^24 steps, not ${job.maxSteps}. Lower maxSteps, or use precision "df64".`,
    );
  }
  const quantities = Object.entries(reduce).map(([name, reduction]): NamedQuantity => {
    const [[kind, source]] = Object.entries(reduction).filter(([, value]) => value !== undefined) as [
      ReductionKind,
      NamedQuantity["source"],
    ][];
    return {
      name,
      kind,
      source,
      value: typeof source === "string" ? job.problem.parse(source, `reduce.${name}`) : source,
    };
  });
  const reduced = OUTPUT.final + job.initial.length;
  const saved = reduced + quantities.length;
  const jumps =
    quantities.length > 0
      ? findJumps(
          job.problem,
          quantities.map(({ value }) => value),
        )
      : job.jumps;
  return {
    job: { ...job, jumps, quantities },
    runs,
    threads,
    slots: { reduced, saved, all: saved + saves * job.initial.length },
  };
}
