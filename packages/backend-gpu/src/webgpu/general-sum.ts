import type { GeneralSum, Vector } from "@ivim/core";
import { DISPATCH_OPERATIONS, ranges } from "../budget.ts";
import { wordsPerReal } from "../encoding.ts";
import { costOf, realsOf } from "../shader/arithmetic.ts";
import { generalTable, PANEL_OF } from "../shader/panels.ts";
import { leavesAt, rowCode } from "../shader/sums.ts";
import { LANES } from "./gpu.ts";
import type { Grid, Stage } from "./stage.ts";

/** Columns in one dispatch. */
const STRIP = 4096;
/** The workgroup memory that every device has. */
const TILE_BYTES = 16_384;

/**
 * One thread per row of the triangle. A workgroup loads a tile of columns once for all its rows. Adding by tiles, and
 * then by strips, also keeps the rounding error from growing with the number of nodes.
 */
export function generalStage(sum: GeneralSum, output: Vector, { nodes, precision, mostThreads }: Grid): Stage {
  const { inputs } = sum;
  const depth = inputs.length + 1;
  const width = Math.max(1, Math.min(LANES, Math.floor(TILE_BYTES / (4 * wordsPerReal(precision) * depth))));
  const row = rowCode(sum, precision);
  const fromTile = { ...leavesAt("i"), state: (index: number) => `tile[${(index + 1) * width} + column]` };
  const termCost = costOf(sum.term.body, precision) + 2 * realsOf(precision).cost + depth;
  const rowsAtOnce = Math.min(mostThreads, Math.max(LANES, DISPATCH_OPERATIONS / (STRIP * termCost)));
  return {
    vectors: [sum.times, ...inputs, output],
    table: generalTable(sum, nodes),
    code: `${PANEL_OF} var<workgroup> tile: array<Real, ${depth * width}>;`,
    // Threads with no row still load tiles, since every thread must reach every barrier.
    main: `
      let i = clamp(dispatch.first + thread, 1, dispatch.end - 1);
      let panel = panelOf(i);
      ${row.prologue}
      var total = Real(0.0);
      let end = min(dispatch.strip + ${STRIP}, min(dispatch.first + (group + 1) * ${LANES}, dispatch.end));
      for (var start = dispatch.strip; start < end; start += ${width}) {
        workgroupBarrier();
        if (lane < min(${width}, end - start)) {
          tile[lane] = ${row.farWeight("start + lane")};
          ${inputs.map((_, k) => `tile[${(k + 1) * width} + lane] = vector${k + 1}(start + lane);`).join("\n")}
        }
        workgroupBarrier();
        var part = Real(0.0);
        let columns = min(${width}, min(end, panel.x + 1) - start);
        for (var column = 0; column < columns; column++) { ${row.addTerm("part", "tile[column]", fromTile)} }
        total = op_add(total, part);
      }
      if (dispatch.first + thread == 0) { setVector${depth}(0, Real(0.0)); }
      if (dispatch.first + thread != i) { return; }
      if (dispatch.strip == 0) { ${row.addNear} } else { total = op_add(total, vector${depth}(i)); }
      setVector${depth}(i, total);`,
    dispatches: ranges(0, nodes, STRIP).flatMap(([strip]) =>
      ranges(strip, nodes, rowsAtOnce).map(([first, end]) => ({
        threads: end - first,
        cost: (end - first) * Math.min(STRIP, end - strip) * termCost,
        fields: { first, end, strip },
      })),
    ),
  };
}
