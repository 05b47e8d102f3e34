import type { NodeMap, Vector } from "@ivim/core";
import { DISPATCH_OPERATIONS, ranges } from "../budget.ts";
import { costOf, printSteps } from "../shader/arithmetic.ts";
import { leavesAt } from "../shader/sums.ts";
import type { Grid, Stage } from "./stage.ts";

/** One thread per node. */
export function mapStage(map: NodeMap, outputs: readonly Vector[], { nodes, precision, mostThreads }: Grid): Stage {
  const { formulas, times, inputs, parameters } = map;
  const vectors = [times, ...inputs, ...outputs];
  const cost = costOf(formulas.body, precision) + 4 * vectors.length;
  return {
    vectors,
    table: { ints: [], reals: parameters },
    code: "",
    main: `
      let i = dispatch.first + thread;
      if (i >= dispatch.end) { return; }
      ${printSteps(formulas.body, leavesAt("i"), precision)}
      ${formulas.results.map((id, k) => `setVector${1 + inputs.length + k}(i, v${id});`).join("\n")}`,
    dispatches: ranges(0, nodes, Math.min(mostThreads, DISPATCH_OPERATIONS / cost)).map(([first, end]) => ({
      threads: end - first,
      cost: (end - first) * cost,
      fields: { first, end },
    })),
  };
}
