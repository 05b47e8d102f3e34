import type { ExponentialSum, Vector } from "@ivim/core";
import { realsOf } from "../shader/arithmetic.ts";
import { exponentialTable } from "../shader/panels.ts";
import { affineMapCode } from "../shader/sums.ts";
import type { Dispatch } from "./commands.ts";
import { LANES } from "./gpu.ts";
import type { Grid, Stage } from "./stage.ts";

/** Affine maps that one thread chains by itself. */
const RUN = 16;
/** Affine maps in one workgroup. */
export const SCAN_BLOCK = RUN * LANES;
/** As a dispatch's `source`, the grid's own intervals; otherwise that is a place in `scratch`. */
const INTERVALS = -1;

const CODE = `
var<workgroup> prefixes: array<AffineMap, ${LANES}>;
fn element(i: i32) -> AffineMap {
  if (dispatch.source == ${INTERVALS}) { return interval(i); }
  return scratch[dispatch.source + i];
}`;

const MAIN = `
let first = thread * ${RUN};
let end = min(first + ${RUN}, dispatch.count);
var total = AffineMap();
for (var i = first; i < end; i++) { total = chain(total, element(i)); }

prefixes[lane] = total;
for (var reach = 1; reach < ${LANES}; reach *= 2) {
  workgroupBarrier();
  if (lane >= reach) { total = chain(prefixes[lane - reach], total); }
  workgroupBarrier();
  prefixes[lane] = total;
}
workgroupBarrier();

if (dispatch.upward == 1) {
  if (lane == ${LANES - 1}) { scratch[dispatch.totals + group] = total; }
  return;
}
total = AffineMap();
if (group > 0) { total = scratch[dispatch.totals + group - 1]; }
if (lane > 0) { total = chain(total, prefixes[lane - 1]); }
for (var i = first; i < end; i++) {
  total = chain(total, element(i));
  if (dispatch.source == ${INTERVALS}) { setVector1(i, total.value); } else { scratch[dispatch.source + i] = total; }
}`;

/**
 * A parallel scan. On the way up, each workgroup leaves the total of its block; those totals are scanned in the same
 * way; and on the way down, each workgroup scans its block from the total of all before it.
 */
export function exponentialStage(sum: ExponentialSum, output: Vector, { nodes, precision }: Grid): Stage {
  let maps = 0;
  const scan = (source: number, count: number): Dispatch[] => {
    const groups = Math.ceil(count / SCAN_BLOCK);
    const totals = maps;
    maps += groups;
    const cost = 100 * realsOf(precision).cost * count;
    const dispatch = (upward: number): Dispatch => ({
      threads: groups * LANES,
      cost,
      fields: { source, count, totals, upward },
    });
    return groups === 1 ? [dispatch(0)] : [dispatch(1), ...scan(totals, groups), dispatch(0)];
  };
  const dispatches = scan(INTERVALS, nodes);
  return {
    vectors: [sum.input, output],
    table: exponentialTable(sum),
    scratch: { type: "array<AffineMap>", reals: 2 * maps },
    code: affineMapCode(sum) + CODE,
    main: MAIN,
    dispatches,
  };
}
