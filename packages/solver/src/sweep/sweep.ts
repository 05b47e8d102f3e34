import { IvimError } from "@ivim/core";
import { checkOrders } from "../problem/index.ts";
import type { Obstacle } from "../programs.ts";
import { checkFloors } from "../start.ts";
import { selectionOf, type Chunk, type ChunkRunner, type Effort } from "./chunk.ts";
import { kernelRunner } from "./in-kernel.ts";
import { oneByOneRunner } from "./one-by-one.ts";
import type { SweepOptions, SweepResult, SweepStats } from "./options.ts";
import { valuesOf, type Plan } from "./plan.ts";
import { Results } from "./results.ts";
import { pilotEdges } from "./tally.ts";

/** A plan, and the way that its chunks will be computed. */
export interface Sweeper {
  readonly plan: Plan;
  readonly run: ChunkRunner;
  readonly kernel: boolean;
  /** What it has to add to the plan's own. */
  stats?(): Partial<SweepStats>;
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

/** The most numbers in a chunk's outputs, whatever its size. A device needs more, to be worth a round trip. */
const CHUNK_NUMBERS = { host: 2 ** 22, device: 2 ** 24 };

function chunkSizeOf(
  { plan, kernel, stats }: Sweeper,
  { onProgress, chunkSize }: SweepOptions,
  tallies = false,
): number {
  const { runs, job, slots } = plan;
  const place = job.engine.onHost && !stats ? "host" : "device";
  const most = Math.ceil(CHUNK_NUMBERS[place] / (tallies ? slots.saved : slots.all));
  if (chunkSize !== undefined || !kernel) return Math.min(chunkSize ?? 256, most);
  // A watched sweep reports at least a few times.
  if (onProgress) return Math.min(Math.max(1024, Math.min(2 ** 16, Math.ceil((runs.to - runs.from) / 16))), most);
  return Math.min(place === "host" ? 2 ** 16 : 2 ** 18, most);
}

/** A chunk that is being computed. */
interface Pending {
  readonly results: Results;
  readonly chunk: Chunk;
  readonly effort: Promise<Effort>;
}

/** Computes the chunks in order, with so many more under way. `resultsFor` gives the results that each belongs to. */
async function* computed(
  sweeper: Sweeper,
  options: SweepOptions,
  { size, ahead }: { size: number; ahead: number },
  resultsFor: (start: number, count: number) => Results,
): AsyncGenerator<Results> {
  const { plan, run } = sweeper;
  const { runs, job } = plan;
  const all = runs.to - runs.from;
  const variesFloors = job.problem.nonNegative?.some((v) => runs.slots.includes(v));
  const checkSignal = (): void => {
    if (job.signal?.aborted) throw new IvimError("aborted", "The sweep was aborted.", { cause: job.signal.reason });
  };
  function begin(start: number): Pending {
    const count = Math.min(size, runs.to - start);
    const results = resultsFor(start, count);
    const chunk = results.open(selectionOf(plan, start, count));
    const compute = async (): Promise<Effort> => {
      for (let k = 0; job.problem.caputo && k < count; k++)
        checkOrders(job.problem, valuesOf(plan, chunk.inputs(), k).parameters);
      for (let k = 0; variesFloors && k < count; k++)
        checkFloors(job.problem, valuesOf(plan, chunk.inputs(), k).initial);
      return run(chunk, job.signal);
    };
    const effort = compute();
    // It is not waited for if one before it fails.
    effort.catch(() => undefined);
    return { results, chunk, effort };
  }
  checkSignal();
  const pending: Pending[] = [];
  for (let [next, done] = [runs.from, 0]; done < all;) {
    checkSignal();
    for (; next < runs.to && pending.length <= ahead; next += size) pending.push(begin(next));
    const { results, chunk, effort } = pending.shift() as Pending;
    results.close(chunk, await effort);
    yield results;
    done += chunk.count;
    options.onProgress?.({ fraction: done / all, done, count: all });
    // A chunk can be done without the event loop having had a turn, and an abort needs one.
    if (job.signal && done < all) await new Promise((resolve) => setTimeout(resolve));
  }
}

export async function wholeSweep(sweeper: Sweeper, options: SweepOptions): Promise<SweepResult> {
  const { runs, job } = sweeper.plan;
  const results = new Results(sweeper.plan, runs.from, runs.to - runs.from, sweeper.kernel);
  // A device computes one chunk while the host reads the last, and sends the next.
  const ahead = Number(sweeper.kernel && !job.engine.onHost);
  try {
    const edges = await pilotEdges(sweeper.plan, sweeper.run, chunkSizeOf(sweeper, options, true));
    if (edges) results.tallyBetween(edges);
    const size = chunkSizeOf(sweeper, options, edges !== undefined);
    const chunks = computed(sweeper, options, { size, ahead }, () => results);
    while (!(await chunks.next()).done);
  } catch (error) {
    if (!(error instanceof IvimError)) throw error;
    const partial = results.result(sweeper.stats?.());
    const message = `${error.code === "aborted" ? "The sweep was aborted." : error.message} Its first ${partial.count} runs are in the error's partial.`;
    throw new IvimError(error.code, partial.count > 0 ? message : error.message, { partial, cause: error.cause });
  }
  return results.result(sweeper.stats?.());
}

/** The next chunk is not begun until the last has been taken, which bounds the memory. */
export async function* chunkedSweep(sweeper: Sweeper, options: SweepOptions): AsyncGenerator<SweepResult> {
  const resultsFor = (start: number, count: number): Results => new Results(sweeper.plan, start, count, sweeper.kernel);
  const pace = { size: chunkSizeOf(sweeper, options), ahead: 0 };
  for await (const results of computed(sweeper, options, pace, resultsFor)) yield results.result(sweeper.stats?.());
}
