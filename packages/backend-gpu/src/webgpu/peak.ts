import type { Vector } from "@ivim/core";
import type { Grid, Stage } from "./stage.ts";

/** A peak is folded down to this many reals on the device, and the host does the rest. */
export const PEAK_PARTS = 4096;

/** Leaves in `scratch` some magnitudes whose largest is the vector's. A NaN wins. */
export function peakStage(vector: Vector, { nodes }: Grid): Stage {
  return {
    vectors: [vector],
    table: { ints: [], reals: [] },
    scratch: { type: "array<Real>", reals: PEAK_PARTS },
    code: "",
    main: `
      var peak = Real(0.0);
      for (var i = thread; i < dispatch.end; i += ${PEAK_PARTS}) {
        let value = vector0(i);
        peak = op_max(peak, op_max(value, -value));
      }
      scratch[thread] = peak;`,
    dispatches: [{ threads: PEAK_PARTS, cost: 30 * nodes, fields: { end: nodes } }],
  };
}
