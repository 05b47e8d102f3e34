import type { Destination, Operator, Precision, Tally } from "@ivim/core";
import { DISPATCH_OPERATIONS, ranges } from "../budget.ts";
import { decodeInto, encode, wordsPerReal } from "../encoding.ts";
import { realsOf, spell, widened } from "../shader/arithmetic.ts";
import { BufferSet } from "./buffer-pool.ts";
import { Commands, DISPATCH_BYTES } from "./commands.ts";
import { USAGE, type Gpu, type Shader } from "./gpu.ts";

/** The runs that one invocation goes through: few enough for f32 to sum, and enough that their moments are 1% of their values. */
const GROUP = 512;
const MOMENTS = 5;
/** The operations on reals for one value, roughly. */
const VALUE_COST = 50;
/** An edge was a value once, and a pair of f32s can have lost this much as a double. */
const SLACK = 2 ** -48;
/** The gap between two values can overflow, and so can a reciprocal. After this factor neither does. */
const SHRINK = 1 / 16;

/** One invocation per column and group of runs. */
function tallyShader(precision: Precision): Shader {
  const op = (name: Operator, ...args: string[]): string => `(${spell(name, args, precision)})`;
  const { literal } = realsOf(precision);
  const eachValue = (body: string): string => `
    for (var run = firstRun; run < endRun; run++) {
      let value = outputs[(dispatch.firstSaved + place * dispatch.rows) * dispatch.runs + run * dispatch.rows + row];
      let arrived = whole(outputs[dispatch.status * dispatch.runs + run]) == dispatch.arrived;
      if (arrived && row < whole(outputs[dispatch.saves * dispatch.runs + run]) && ${op("finite", "value")}) { ${body} }
    }`;
  return {
    precision,
    dispatch: ["runs", "first", "end", "firstSaved", "rows", "columns", "edges", "status", "arrived", "saves"],
    constant: ["outputs: array<Real>", "edges: array<Real>"],
    mutable: ["counts: array<atomic<u32>>", "moments: array<Real>"],
    code: `
      fn binOf(value: Real, firstEdge: i32) -> i32 {
        let slack = op_mul(${op("abs", "value")}, ${literal(SLACK)});
        let above = op_add(value, slack);
        let below = op_add(value, -slack);
        var low = 0;
        var high = dispatch.edges;
        while (low < high) {
          let middle = (low + high) >> 1u;
          let edge = edges[firstEdge + middle];
          let isPassed = ${op("le", "edge", "above")};
          low = select(low, middle + 1, isPassed);
          high = select(middle, high, isPassed);
        }
        let lastButOne = edges[firstEdge + max(low - 2, 0)];
        return low - i32(low >= 2 && ${op("le", "below", "lastButOne")});
      }
      fn gap(a: Real, b: Real) -> Real { return exactSub(op_mul(a, ${literal(SHRINK)}), op_mul(b, ${literal(SHRINK)})); }`,
    main: `
      let task = dispatch.first + thread;
      if (task >= dispatch.end) { return; }
      let column = task % dispatch.columns;
      let place = column / dispatch.rows;
      let row = column % dispatch.rows;
      let firstRun = task / dispatch.columns * ${GROUP};
      let endRun = min(firstRun + ${GROUP}, dispatch.runs);
      var isFirst = true;
      var least = Real(0.0);
      var greatest = Real(0.0);
      ${eachValue(`
        atomicAdd(&counts[column * (dispatch.edges + 1) + binOf(value, column * dispatch.edges)], 1u);
        least = select(least, value, isFirst || ${op("lt", "value", "least")});
        greatest = select(greatest, value, isFirst || ${op("lt", "greatest", "value")});
        isFirst = false;`)}
      let range = gap(greatest, least);
      var count = Real(0.0);
      var mean = Real(0.0);
      var scatter = Real(0.0);
      ${eachValue(`
        let offset = gap(value, least);
        let share = select(Real(0.0), ${op("div", "offset", "range")}, ${op("lt", "Real(0.0)", "range")});
        let surprise = op_add(share, -mean);
        count = op_add(count, ${widened("1.0", precision)});
        mean = op_add(mean, ${op("div", "surprise", "count")});
        scatter = op_add(scatter, op_mul(surprise, op_add(share, -mean)));`)}
      ${["count", "least", "greatest", "mean", "scatter"].map((name, k) => `moments[${MOMENTS} * task + ${k}] = ${name};`).join("\n")}`,
  };
}

/** Takes in the outputs of so many finished runs. */
export type SliceTally = (outputs: GPUBuffer, runs: number) => Promise<void>;

/** Tallies a batch. Its counts stay on the device until `work` has given it every slice. */
export async function tallying(
  gpu: Gpu,
  precision: Precision,
  [tally, { firstSaved, rows, width }]: [Tally, Destination],
  work: (add: SliceTally) => Promise<void>,
): Promise<void> {
  const [pipeline, commands] = [await gpu.pipeline(tallyShader(precision)), new Commands(gpu.device)];
  const [own, columns, realBytes] = [new BufferSet(gpu), rows * width, 4 * wordsPerReal(precision)];
  const edges = (): GPUBuffer => own.get("edges", tally.edges.length * realBytes, USAGE.storage);
  const countBytes = 4 * (tally.edges.length + columns);
  const counts = (): GPUBuffer => own.get("counts", countBytes, USAGE.storage);
  const fields = { firstSaved, rows, columns, edges: tally.edges.length / columns, ...tally.kept };
  const moments: Float64Array[] = [];
  const add: SliceTally = (outputs, runs) =>
    gpu.guard(() => {
      const [tasks, cost] = [columns * Math.ceil(runs / GROUP), GROUP * VALUE_COST * realsOf(precision).cost];
      const dispatches = ranges(0, tasks, DISPATCH_OPERATIONS / cost).map(([first, end]) => ({
        ...{ threads: end - first, cost: (end - first) * cost },
        fields: { ...fields, runs, first, end },
      }));
      const found = own.get("moments", MOMENTS * tasks * realBytes, USAGE.storage);
      const uniform = own.get("dispatch", dispatches.length * DISPATCH_BYTES, USAGE.dispatch);
      commands.prepare(pipeline, uniform, [outputs, edges(), counts(), found], dispatches)();
      return own.read("moments", MOMENTS * tasks * realBytes, commands, (data) => {
        moments.push(decodeInto(new Float64Array(MOMENTS * tasks), 0, new Float32Array(data), precision));
      });
    });
  try {
    await gpu.guard(async () => own.filled("edges", encode(tally.edges, precision), commands));
    await work(add);
    await gpu.guard(() =>
      own.read("counts", countBytes, commands, (data) =>
        tally.take({ counts: new Uint32Array(data).slice(), moments }),
      ),
    );
  } finally {
    own.destroy();
  }
}
