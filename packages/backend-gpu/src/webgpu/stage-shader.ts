import { encodeInto, wordsPerReal } from "../encoding.ts";
import type { Shader } from "./gpu.ts";
import type { Page, Place } from "./pages.ts";
import type { Grid, Stage } from "./stage.ts";

/** A stage, with the shader and the data that tie it to its vectors. */
export interface BoundStage {
  readonly shader: Shader;
  /** The shader's buffers are this table, then the pages, then any scratch. */
  readonly table: Float32Array<ArrayBuffer>;
  readonly pages: readonly Page[];
}

/** Sizes and places go in the table and not in the code, so that one pipeline serves every grid. */
export function bindStage(stage: Stage, places: readonly Place[], { nodes, precision }: Grid): BoundStage {
  const pages = [...new Set(places.map(({ page }) => page))];
  const width = wordsPerReal(precision);
  const firstReal = Math.ceil((1 + places.length + stage.table.ints.length) / width);
  const table = new Float32Array((firstReal + stage.table.reals.length) * width);
  new Int32Array(table.buffer).set([firstReal, ...places.map(({ rank }) => rank * nodes), ...stage.table.ints]);
  encodeInto(table, firstReal, stage.table.reals, precision);

  const words = Array.from({ length: width }, (_, k) => `bitcast<f32>(table[${width} * (table[0] + k) + ${k}])`);
  const accessors = places.map(({ page }, k) => {
    const entry = `page${pages.indexOf(page)}[table[${1 + k}] + i]`;
    return `fn vector${k}(i: i32) -> Real { return ${entry}; }\nfn setVector${k}(i: i32, a: Real) { ${entry} = a; }`;
  });
  const shader: Shader = {
    precision,
    dispatch: Object.keys(stage.dispatches[0].fields),
    constant: ["table: array<i32>"],
    mutable: [
      ...pages.map((_, k) => `page${k}: array<Real>`),
      ...(stage.scratch ? [`scratch: ${stage.scratch.type}`] : []),
    ],
    code: `
      fn tableInt(k: i32) -> i32 { return table[${1 + places.length} + k]; }
      fn tableReal(k: i32) -> Real { return Real(${words.join(", ")}); }
      ${accessors.join("\n")}
      ${stage.code}`,
    main: stage.main,
  };
  return { shader, table, pages };
}
