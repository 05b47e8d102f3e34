import { lazy, remember, type Column, type Destination, type Tallied, type Tally } from "@ivim/core";
import { OUTPUT, STATUS } from "@ivim/integrator";
import type { Digester } from "./digest.ts";
import type { Plan } from "./plan.ts";
import { inputsAt, inputsOf } from "./runs.ts";

/** Some runs of a sweep. */
export interface Selection {
  readonly count: number;
  /** Their indices in the sweep; or the first, if they are in a row. */
  readonly indices: number | readonly number[];
  /** Their varied values, as `[axis * count + run]`. They are worked out when first asked for. */
  inputs(): Float64Array;
}

/** What all passes over one chunk have found. */
export interface ChunkTally extends Tally {
  readonly tallied: readonly Tallied[];
  /** By column, for the values that came to the host after all. */
  readonly digesters: Digester[];
}

/** Some runs, and the arrays that their outputs go to. */
export interface Chunk extends Selection, Destination {
  /** If there is one, it takes the saved values. */
  readonly tally?: ChunkTally;
}

/** How a chunk was computed. */
export interface Effort {
  readonly threads: number;
  /** Whether all its runs went side by side in a kernel. */
  readonly kernel: boolean;
  /** The runs whose status is not `arrived`, in order. */
  readonly astray: readonly number[];
}

/** Fills in a chunk's outputs. */
export interface ChunkRunner {
  (chunk: Chunk, signal?: AbortSignal): Promise<Effort>;
  /** Whether it can take a chunk with a tally, and gains by that. */
  readonly tallies?: boolean;
}

export type ColumnType = Float64ArrayConstructor | Float32ArrayConstructor;

/** Beyond this many, columns share one buffer, and none is an object until it is asked for. */
const MOST_APART = 4096;

/** Gives columns by number, which are all equally long. */
export function columnsOf(Type: ColumnType, count: number, length: number): (which: number) => Column {
  if (count > MOST_APART) {
    const all = new Type(count * length);
    return (which) => all.subarray(which * length, (which + 1) * length);
  }
  const apart = new Map<number, Column>();
  return (which) => remember(apart, which, () => new Type(length));
}

export function selectionOf({ runs }: Plan, indices: Selection["indices"], count: number): Selection {
  const inputs = lazy(() => (typeof indices === "number" ? inputsOf(runs, indices, count) : inputsAt(runs, indices)));
  return { count, indices, inputs };
}

/** A chunk with arrays of its own. */
export function looseChunk({ slots, rows }: Plan, { count, indices, inputs }: Selection): Chunk {
  return {
    ...{ count, indices, inputs, firstSaved: slots.saved, rows: rows.count, width: rows.width },
    column: columnsOf(Float64Array, slots.saved, count),
    saved: columnsOf(Float64Array, rows.width, count * rows.count),
  };
}

/** Some of a chunk's runs, as a chunk of their own. */
export function partOf(plan: Plan, { indices }: Selection, runs: readonly number[]): Chunk {
  const own = runs.map((run) => (typeof indices === "number" ? indices + run : indices[run]));
  return looseChunk(plan, selectionOf(plan, own, runs.length));
}

/** Copies the outputs of a chunk to some runs of another, or to all. */
export function copyRuns(from: Chunk, to: Chunk, runs?: readonly number[]): void {
  const copy = (source: Column, target: Column, length: number): void =>
    runs
      ? runs.forEach((run, k) => {
          for (let row = 0; row < length; row++) target[run * length + row] = source[k * length + row];
        })
      : target.set(source);
  for (let slot = 0; slot < to.firstSaved; slot++) copy(from.column(slot), to.column(slot), 1);
  for (let place = 0; !to.tally && place < to.width; place++) copy(from.saved(place), to.saved(place), to.rows);
}

function allAre(value: number, values: Column): boolean {
  let run = values.length % 4;
  const head = values.subarray(0, run).every((each) => each === value);
  while (
    run < values.length &&
    values[run] === value &&
    values[run + 1] === value &&
    values[run + 2] === value &&
    values[run + 3] === value
  )
    run += 4;
  return head && run === values.length;
}

export function astrayIn(chunk: Chunk): number[] {
  const [statuses, astray]: [Column, number[]] = [chunk.column(OUTPUT.status), []];
  if (!allAre(STATUS.arrived, statuses))
    statuses.forEach((status, run) => status !== STATUS.arrived && astray.push(run));
  return astray;
}

/** Has `second` compute again the runs that `first` left with certain statuses. If there is none, they stay as they are. */
export function withSecondPass(
  plan: Plan,
  first: ChunkRunner,
  isLeft: (status: number) => boolean,
  second: () => Promise<ChunkRunner | undefined>,
): ChunkRunner {
  return async (chunk, signal) => {
    const [effort, statuses] = [await first(chunk, signal), chunk.column(OUTPUT.status)];
    const left = effort.astray.filter((run) => isLeft(statuses[run]));
    const runner = left.length > 0 && (await second());
    if (!runner) return effort;
    const again = { ...partOf(plan, chunk, left), tally: chunk.tally };
    const { threads, kernel } = await runner(again, signal);
    copyRuns(again, chunk, left);
    const astray = effort.astray.filter((run) => statuses[run] !== STATUS.arrived);
    return { threads: Math.max(threads, effort.threads), kernel: kernel && effort.kernel, astray };
  };
}
