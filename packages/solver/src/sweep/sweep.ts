import { IvimError } from "@ivim/core";
import { checkOrders } from "../problem/index.ts";
import type { Obstacle } from "../programs.ts";
import { checkFloors } from "../start.ts";
import { kernelRunner } from "./in-kernel.ts";
import { oneByOneRunner } from "./one-by-one.ts";
import type { SweepOptions, SweepResult } from "./options.ts";
import { valuesOf, type ChunkRunner, type Plan, type RawChunk } from "./plan.ts";
import { Results } from "./results.ts";
import { inputsOf } from "./runs.ts";

/** A plan, and the way that its chunks will be computed. */
export interface Sweeper {
  readonly plan: Plan;
  readonly run: ChunkRunner;
  readonly kernel: boolean;
}

export async function sweeperOf(plan: Plan): Promise<Sweeper> {
  const { engine, span } = plan.job;
  const oneByOne = ({ obstacle }: Obstacle): ChunkRunner => {
    if (engine.onHost || !obstacle) return oneByOneRunner(plan);
    throw new IvimError("unsupported", `The "${engine.name}" backend cannot sweep ${obstacle}, or use backend "cpu".`);
  };
  const runner = span.length === 0 ? { obstacle: "" } : await kernelRunner(plan, oneByOne);
  return typeof runner === "function"
    ? { plan, run: runner, kernel: true }
    : { plan, run: oneByOne(runner), kernel: false };
}

/** The most numbers in a chunk's outputs, whatever its size. */
const CHUNK_NUMBERS = 2 ** 22;

function usualChunkSize({ plan: { runs, job }, kernel }: Sweeper, { onProgress }: SweepOptions): number {
  if (!kernel) return 256;
  // A watched sweep reports at least a few times.
  if (onProgress) return Math.max(1024, Math.min(2 ** 16, Math.ceil((runs.to - runs.from) / 16)));
  return job.engine.onHost ? 2 ** 16 : 2 ** 18;
}

/** Computes the chunks in order. The next is not begun until the last has been taken, which bounds the memory. */
async function* rawChunks(
  sweeper: Sweeper,
  options: SweepOptions,
): AsyncGenerator<[RawChunk, start: number, count: number]> {
  const { plan, run } = sweeper;
  const { runs, job } = plan;
  const { chunkSize = usualChunkSize(sweeper, options), onProgress } = options;
  const all = runs.to - runs.from;
  const size = Math.min(chunkSize, Math.ceil(CHUNK_NUMBERS / plan.slots.all));
  const checkSignal = (): void => {
    if (job.signal?.aborted) throw new IvimError("aborted", "The sweep was aborted.", { cause: job.signal.reason });
  };
  checkSignal();
  for (let start = runs.from; start < runs.to; start += size) {
    const count = Math.min(size, runs.to - start);
    checkSignal();
    const inputs = inputsOf(runs, start, count);
    for (let k = 0; job.problem.caputo && k < count; k++)
      checkOrders(job.problem, valuesOf(plan, inputs, k).parameters);
    for (let k = 0; job.problem.nonNegative && k < count; k++)
      checkFloors(job.problem, valuesOf(plan, inputs, k).initial);
    yield [await run(inputs, count), start, count];
    const done = start + count - runs.from;
    onProgress?.({ fraction: done / all, done, count: all });
    // A chunk can be done without the event loop having had a turn, and an abort needs one.
    if (job.signal && done < all) await new Promise((resolve) => setTimeout(resolve));
  }
}

export async function wholeSweep(sweeper: Sweeper, options: SweepOptions): Promise<SweepResult> {
  const { from, to } = sweeper.plan.runs;
  const results = new Results(sweeper.plan, from, to - from, sweeper.kernel);
  try {
    for await (const [chunk, , count] of rawChunks(sweeper, options)) results.add(chunk, count);
  } catch (error) {
    if (!(error instanceof IvimError)) throw error;
    const partial = results.result();
    const message = `${error.code === "aborted" ? "The sweep was aborted." : error.message} Its first ${partial.count} runs are in the error's partial.`;
    throw new IvimError(error.code, partial.count > 0 ? message : error.message, { partial, cause: error.cause });
  }
  return results.result();
}

export async function* chunkedSweep(sweeper: Sweeper, options: SweepOptions): AsyncGenerator<SweepResult> {
  for await (const [chunk, start, count] of rawChunks(sweeper, options)) {
    const results = new Results(sweeper.plan, start, count, sweeper.kernel);
    results.add(chunk, count);
    yield results.result();
  }
}
