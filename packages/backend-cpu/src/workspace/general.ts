import type { GeneralSum, PanelGroup, Pass, Vector } from "@ivim/core";
import { asLimit } from "../memory-limit.ts";
import { runNow, type WorkerPool } from "../threads/worker-pool.ts";
import type { Workload } from "../threads/workload.ts";
import type { Write } from "../wasm/memory.ts";
import { REAL } from "../wasm/code.ts";
import { LINE } from "./arena.ts";
import { AT, BAND, generalModule, ROW } from "./general-module.ts";
import type { View } from "./loops.ts";
import { FEWER_NODES } from "./plain.ts";

/** A sum with fewer terms than this is over before a worker could help. */
const FEW_TERMS = 1e6;
const TERMS_PER_PIECE = 2e6;

/**
 * The weights μ_ri. Before row i's own panel, a node has its `whole` weight. Within that panel, the weights come from
 * `partial`, which is to be put at `address`.
 */
function tabulate(
  panels: readonly PanelGroup[],
  nodes: number,
  address: number,
): {
  whole: Float64Array;
  partial: Float64Array;
  rows: Uint32Array;
} {
  const whole = new Float64Array(nodes);
  const partial: number[] = [];
  const rows = new Uint32Array((nodes * ROW.size) / 4);
  let first = 0;
  for (const { count, weights } of panels) {
    const size = weights.length + 1;
    for (let panel = 0; panel < count; panel++, first += size - 1) {
      for (let i = 1; i < size; i++) {
        for (let j = 0; j < size; j++) whole[first + j] += weights[i - 1][j];
        // From the second on, a group's panels all follow a panel like themselves.
        if (panel < 2) partial.push(...whole.subarray(first, first + size));
        const start = panel < 2 ? partial.length - size : partial.length - (size - i) * size;
        const row = (first + i) * ROW.size;
        rows[(row + ROW.first) / 4] = first * REAL;
        rows[(row + ROW.end) / 4] = (first + size) * REAL;
        rows[(row + ROW.weights) / 4] = address + (start - first) * REAL;
      }
    }
  }
  return { whole, partial: Float64Array.from(partial), rows };
}

/** A general sum. It runs in a memory of its own, as it would on a worker: the copies cost little beside n² terms. */
export function generalPass(view: View, sum: GeneralSum, output: Vector, pool?: WorkerPool): Pass {
  const nodes = view(output).length;
  const sources = [sum.times, ...sum.inputs];
  let size = 0;
  // Each block has a spare line, since a loop may read one node too many.
  const take = (bytes: number): number => {
    const address = size;
    size += (Math.ceil(bytes / LINE) + 1) * LINE;
    return address;
  };
  take(AT.times + 4 * sources.length);
  const [sums, rows, weights] = [REAL, ROW.size, REAL].map((width) => take(nodes * width));
  const parameters = take(sum.parameters.length * REAL);
  const copies = sources.map(() => take(nodes * REAL));
  const table = tabulate(sum.panels, nodes, size);
  const fixed: Write[] = [
    [AT.sums, Uint32Array.of(sums, rows, weights, parameters, ...copies)],
    [rows, table.rows],
    [weights, table.whole],
    [parameters, Float64Array.from(sum.parameters)],
    [take(table.partial.byteLength), table.partial],
  ];

  const binary = generalModule(sum.term);
  // The longest rows go first, so that threads finish together.
  const lowestRow = (first: number, count: number): number => nodes - first - count;
  const workload = (): Workload => ({
    binary,
    common: [...fixed, ...sources.map((source, k): Write => [copies[k], view(source)])],
    count: nodes,
    grain: [BAND, BAND * Math.ceil(TERMS_PER_PIECE / nodes / BAND)],
    piece(first, count) {
      const from = lowestRow(first, count) * REAL;
      return { writes: [[AT.row, Uint32Array.of(from, from + count * REAL)]], size, result: [sums + from, count] };
    },
    collect: (first, count, result) => view(output).set(result, lowestRow(first, count)),
  });
  const refuse = (error: unknown): never => {
    throw asLimit(error, FEWER_NODES);
  };
  if (pool && (nodes * nodes) / 2 > FEW_TERMS) return () => pool.run(workload(), {}).then(() => undefined, refuse);
  return () => {
    try {
      runNow(workload());
    } catch (error) {
      refuse(error);
    }
  };
}
