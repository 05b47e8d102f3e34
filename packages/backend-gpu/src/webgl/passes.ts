import type { ExponentialSum, GeneralSum, NodeMap, Pass, Vector } from "@ivim/core";
import { DISPATCH_OPERATIONS, ranges } from "../budget.ts";
import { costOf, printSteps } from "../shader/arithmetic.ts";
import { exponentialTable, generalTable, PANEL_OF, type Table } from "../shader/panels.ts";
import { leavesAt, rowCode, affineMapCode } from "../shader/sums.ts";
import { MOST_TEXELS, MOST_WORDS, type Drawing, type Painter } from "./painter.ts";

/** What a pass works on. The vectors stay on the host, so a draw can take any number of them. */
export interface Easel {
  readonly painter: Painter;
  readonly nodes: number;
  valuesOf(vector: Vector): Float32Array;
}

const TABLE_INT = "fn tableInt(k: i32) -> i32 { return i32(tableWord(k)); }";

const arraysOf = ({ ints, reals }: Table, vectors: readonly Float32Array[]): Drawing["arrays"] => ({
  tableWord: ints,
  tableReal: reals,
  ...Object.fromEntries(vectors.map((values, k) => [`vector${k}`, values])),
});

/** Each texel holds four of a node's results. */
export function mapPass(map: NodeMap, outputs: readonly Vector[], { painter, nodes, valuesOf }: Easel): Pass {
  const { body, results } = map.formulas;
  const table = { ints: [], reals: Array.from(map.parameters) };
  const sources = [map.times, ...map.inputs].map(valuesOf);
  const quads = ranges(0, results.length, 4).map(([first]) =>
    [0, 1, 2, 3].map((k) => `v${results[first + k] ?? results[0]}`),
  );
  const code = `fn texel(place: i32) -> vec4f {
    let i: i32 = place / ${quads.length};
    ${printSteps(body, leavesAt("i"), "f32")}
    ${quads.map((quad, k) => `if (place % ${quads.length} == ${k}) { return vec4f(${quad.join(", ")}); }`).join("\n")}
    return vec4f(0.0);
  }`;
  const texelsAtOnce = Math.min(MOST_TEXELS, DISPATCH_OPERATIONS / (costOf(body, "f32") + 20 * sources.length));
  return async () => {
    for (const [first, end] of ranges(
      0,
      nodes,
      Math.min(texelsAtOnce / quads.length, MOST_WORDS / 2 / sources.length),
    )) {
      const arrays = arraysOf(
        table,
        sources.map((values) => values.subarray(first, end)),
      );
      const words = await painter.draw({ code, texels: (end - first) * quads.length, arrays, integers: {} });
      outputs.map(valuesOf).forEach((values, k) => {
        for (let i = first; i < end; i++) values[i] = words[(i - first) * 4 * quads.length + k];
      });
    }
  };
}

/** Affine maps that a texel of the scan chains. */
const RADIX = 16;

const SCAN = `
fn texel(place: i32) -> vec4f {
  var block: i32 = first + place;
  var end: i32 = min(count, (block + 1) * ${RADIX});
  var total: AffineMap = AffineMap(0.0, 0.0);
  if (upward == 0) {
    end = block + 1;
    block = block / ${RADIX};
    if (block > 0) { total = AffineMap(above(2 * block - 2), above(2 * block - 1)); }
  }
  for (var i: i32 = block * ${RADIX}; i < end; i++) {
    var next: AffineMap = AffineMap(0.0, 0.0);
    if (level == 0) { next = interval(i); } else { next = AffineMap(maps(2 * i), maps(2 * i + 1)); }
    total = chain(total, next);
  }
  return vec4f(total.growth, total.value, 0.0, 0.0);
}`;

/** A scan: blocks are totalled, the totals are scanned in the same way, and each node finishes its own block. */
export function exponentialPass(sum: ExponentialSum, output: Vector, { painter, nodes, valuesOf }: Easel): Pass {
  const code = TABLE_INT + affineMapCode(sum) + SCAN;
  const table = exponentialTable(sum);
  const none = new Float32Array();
  const scan = async (level: number, count: number, maps: Float32Array): Promise<Float32Array> => {
    const sweep = async (upward: number, texels: number, above: Float32Array): Promise<Float32Array> => {
      const arrays = { ...arraysOf(table, [level === 0 ? valuesOf(sum.input) : none]), maps, above };
      const pairs = new Float32Array(2 * texels);
      for (const [first, end] of ranges(0, texels, MOST_TEXELS / 2)) {
        const words = await painter.draw({
          code,
          texels: end - first,
          arrays,
          integers: { first, count, level, upward },
        });
        for (let k = 0; k < 2 * (end - first); k++) pairs[2 * first + k] = words[2 * k - (k % 2)];
      }
      return pairs;
    };
    const blocks = Math.ceil(count / RADIX);
    return sweep(0, count, blocks > 1 ? await scan(level + 1, blocks, await sweep(1, blocks, none)) : none);
  };
  return async () => {
    const [pairs, values] = [await scan(0, nodes, none), valuesOf(output)];
    for (let i = 0; i < nodes; i++) values[i] = pairs[2 * i + 1];
  };
}

/** Columns in a draw, and in a partial sum within it. */
const STRIP = 4096;
const TILE = 64;

/** Each texel adds up one row of one strip of the triangle. */
export function generalPass(sum: GeneralSum, output: Vector, { painter, nodes, valuesOf }: Easel): Pass {
  const row = rowCode(sum, "f32");
  const arrays = arraysOf(generalTable(sum, nodes), [sum.times, ...sum.inputs].map(valuesOf));
  const code = `${TABLE_INT}${PANEL_OF}
  fn texel(place: i32) -> vec4f {
    let i: i32 = first + place;
    let panel: vec3i = panelOf(i);
    ${row.prologue}
    var total: Real = 0.0;
    let end: i32 = min(strip + ${STRIP}, panel.x + 1);
    for (var start: i32 = strip; start < end; start += ${TILE}) {
      var part: Real = 0.0;
      for (var r: i32 = start; r < min(start + ${TILE}, end); r++) { ${row.addTerm("part", row.farWeight("r"), leavesAt("r"))} }
      total += part;
    }
    if (strip == 0) { ${row.addNear} }
    return vec4f(total);
  }`;
  const rowsAtOnce = DISPATCH_OPERATIONS / STRIP / (costOf(sum.term.body, "f32") + 20 * (sum.inputs.length + 1));
  return async () => {
    const values = valuesOf(output).fill(0);
    for (const [strip] of ranges(0, nodes, STRIP)) {
      for (const [first, end] of ranges(strip + 1, nodes, rowsAtOnce)) {
        const words = await painter.draw({ code, texels: end - first, arrays, integers: { first, strip } });
        for (let i = first; i < end; i++) values[i] += words[4 * (i - first)];
      }
    }
  };
}
