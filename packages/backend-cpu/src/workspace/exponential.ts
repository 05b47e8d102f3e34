import { remember, type ExponentialSum, type Vector } from "@ivim/core";
import { REAL } from "../wasm/code.ts";
import type { Binary, Main } from "../wasm/module.ts";
import type { Arena } from "./arena.ts";
import { ladderModule, ladderTable, lowerPanels, panelTable, RUNGS, type Group } from "./exponential-modules.ts";
import type { StageMaker } from "./pipeline.ts";

const panelModules = new Map<number, Binary>();

/** Nodes that one module takes with one table, a block at a time. All but `main` count in bytes. */
interface NodeRange {
  readonly main: Main;
  readonly table: number;
  readonly block: number;
  readonly end: number;
  /** How far the carry's first lane is behind its second. */
  readonly lag: number;
}

function planRanges(arena: Arena, panels: readonly Group[]): NodeRange[] {
  const ranges: NodeRange[] = [];
  let end = 0;
  const plan = (binary: Binary, table: number, blocks: number, nodes: number, lag = 0): void => {
    end += blocks * nodes * REAL;
    if (blocks > 0) ranges.push({ main: arena.heap.link(binary), table, block: nodes * REAL, end, lag });
  };
  for (const group of panels) {
    const intervals = group.weights.length;
    const binary = remember(panelModules, intervals, () => lowerPanels(intervals));
    const table = arena.put(panelTable(group));
    // With fast growth, the ladder's powers could overflow where the sum does not.
    const blocks = intervals === 1 && group.logDecay[0] < 1 ? Math.floor((group.count - 1) / (2 * RUNGS)) : 0;
    if (blocks > 0) {
      plan(binary, table, 1, 1);
      plan(ladderModule(), arena.put(ladderTable(group)), blocks, 2 * RUNGS, REAL);
      plan(binary, table, group.count - 1 - blocks * 2 * RUNGS, 1);
    } else plan(binary, table, group.count, intervals);
  }
  return ranges;
}

/** An exponential sum over vectors whose ids are their addresses. */
export function exponentialStage(arena: Arena, { panels, input }: ExponentialSum, output: Vector): StageMaker {
  const ranges = planRanges(arena, panels);
  return (notes) => {
    let [current, reached] = [0, 0];
    let fresh = true;
    return (limit) => {
      const { reals } = arena.heap;
      if (reached === 0) reals[output.id / REAL] = 0;
      for (; current < ranges.length; current++, fresh = true) {
        const { main, table, block, end, lag } = ranges[current];
        // A panel with an odd number of rows writes one node more.
        const to = Math.min(end, reached + block * Math.floor((limit - 2 * REAL - reached) / block));
        if (to <= reached) break;
        const from = reached - lag;
        if (fresh) {
          reals[notes / REAL] = reals[(output.id + from) / REAL];
          reals[notes / REAL + 1] = reals[(output.id + reached) / REAL];
          reals[notes / REAL + 2] = reals[notes / REAL + 3] = 0;
        }
        main(input.id + from, input.id + to - lag, output.id + from, table, notes);
        fresh = false;
        if ((reached = to) < end) break;
      }
      return current < ranges.length ? reached - REAL : Infinity;
    };
  };
}
