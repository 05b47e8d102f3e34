import { threefry, type Tallied } from "@ivim/core";
import { OUTPUT, STATUS } from "@ivim/integrator";
import { astrayIn, copyRuns, looseChunk, partOf, selectionOf } from "./chunk.ts";
import type { Chunk, ChunkRunner, ChunkTally } from "./chunk.ts";
import { Digester, Workbench } from "./digest.ts";
import type { Plan } from "./plan.ts";

// A device sums a large sweep up by counting its values between edges, which are the quantiles of a pilot sample.

/** A bin then holds 0.024% of the values on average, and one in 14,000 holds over 0.1%. */
const PILOT_RUNS = 2 ** 14;
const EDGES = 2 ** 12;
/** For fewer runs, in all or in a chunk, the pilot and the counts cost more than they save. */
const FEWEST_RUNS = { all: 8 * PILOT_RUNS, chunk: 2 * EDGES };
/** Each takes about 250 kB. */
const MOST_COLUMNS = 1024;
/** The most numbers that the host takes in at once. */
const PIECE_NUMBERS = 2 ** 22;

/** The saved values of the runs that arrived, with NaN for all others. */
function keptValues({ count, rows, column, saved }: Chunk, place: number): ArrayLike<number> {
  const [statuses, saves, values] = [column(OUTPUT.status), column(OUTPUT.saves), saved(place)];
  for (let run = 0; run < count; run++)
    values.fill(NaN, run * rows + (statuses[run] === STATUS.arrived ? saves[run] : 0), (run + 1) * rows);
  return values;
}

/** The edges of each column in turn; or undefined, if the sweep is better summed up on the host. */
export async function pilotEdges(plan: Plan, run: ChunkRunner, chunkSize: number): Promise<Float64Array | undefined> {
  const { job, runs, rows, levels } = plan;
  const [all, columns] = [runs.to - runs.from, rows.count * rows.width];
  if (!levels || !job.saveAt || !run.tallies) return undefined;
  if (all < FEWEST_RUNS.all || chunkSize < FEWEST_RUNS.chunk || columns > MOST_COLUMNS) return undefined;
  // At random, since even spacing could fall in step with a grid.
  const indices = Array.from({ length: PILOT_RUNS }, (_, k) => {
    const [word] = threefry([0, 0], k, 0, new Uint32Array(2));
    return runs.from + Math.floor((word / 2 ** 32) * all);
  });
  const pilot = looseChunk(plan, selectionOf(plan, indices, PILOT_RUNS));
  await run(pilot, job.signal);
  const [edges, sample] = [new Float64Array(columns * EDGES), new Float64Array(PILOT_RUNS)];
  for (let place = 0; place < rows.width; place++) {
    const values = keptValues(pilot, place);
    for (let row = 0; row < rows.count; row++) {
      let count = 0;
      for (let k = row; k < values.length; k += rows.count) if (Number.isFinite(values[k])) sample[count++] = values[k];
      if (count < PILOT_RUNS / 2) return undefined;
      sample.subarray(0, count).sort();
      for (let k = 0, at = (place * rows.count + row) * EDGES; k < EDGES; k++)
        edges[at + k] = sample[Math.floor(((k + 0.5) * count) / EDGES)];
    }
  }
  return edges;
}

export function emptyTally(edges: Float64Array): ChunkTally {
  const [kept, tallied] = [{ status: OUTPUT.status, arrived: STATUS.arrived, saves: OUTPUT.saves }, [] as Tallied[]];
  return { edges, kept, tallied, digesters: [], take: (more) => void tallied.push(more) };
}

/** A later pass can need a program that does not tally. Its values then come back piece by piece. */
export function tallyingOnHost(plan: Plan, run: ChunkRunner): ChunkRunner {
  const most = Math.ceil(PIECE_NUMBERS / plan.slots.all);
  return async (chunk, signal) => {
    if (!chunk.tally) return run(chunk, signal);
    const [{ rows, width }, { digesters }, bench] = [chunk, chunk.tally, new Workbench()];
    for (let first = 0; first < chunk.count; first += most) {
      const runs = Array.from({ length: Math.min(most, chunk.count - first) }, (_, k) => first + k);
      const piece = partOf(plan, chunk, runs);
      await run(piece, signal);
      copyRuns(piece, chunk, runs);
      for (let place = 0; place < width; place++) {
        const values = keptValues(piece, place);
        for (let row = 0; row < rows; row++)
          (digesters[place * rows + row] ??= new Digester(bench)).add(values, row, rows);
      }
    }
    return { threads: 1, kernel: true, astray: astrayIn(chunk) };
  };
}
