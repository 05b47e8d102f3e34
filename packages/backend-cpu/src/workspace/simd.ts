import type { Formulas, NodeMap, Pass, TriangularSum, Vector } from "@ivim/core";
import type { WorkerPool } from "../threads/worker-pool.ts";
import { REAL } from "../wasm/code.ts";
import { Arena, LINE } from "./arena.ts";
import { exponentialStage } from "./exponential.ts";
import { generalPass } from "./general.ts";
import type { View } from "./loops.ts";
import { mapStage } from "./map.ts";
import { peakStage } from "./peak.ts";
import { Pipeline } from "./pipeline.ts";
import { PlainWorkspace } from "./plain.ts";

/** Longer formulas would not fit one WebAssembly function, and are taken a node at a time. */
const fits = ({ body }: Formulas): boolean => body.length <= 3000;

/** The workspace on WebAssembly SIMD. A vector's id is its address. */
export class SimdWorkspace extends PlainWorkspace {
  readonly #arena = new Arena(this.nodes);
  readonly #pipeline = new Pipeline(this.#arena);
  readonly #pool?: WorkerPool;
  #disposed = false;

  /** Long sums are shared with the pool, if there is one. */
  constructor(nodes: number, pool?: WorkerPool) {
    super(nodes);
    this.#pool = pool;
  }

  override map(map: NodeMap, outputs: readonly Vector[]): Pass {
    if (!fits(map.formulas)) return super.map(map, outputs);
    return this.#pipeline.pass(mapStage(this.#arena, this.nodes, map, outputs));
  }

  override sum(sum: TriangularSum, output: Vector): Pass {
    if (sum.kind === "exponential") return this.#pipeline.pass(exponentialStage(this.#arena, sum, output));
    if (sum.kind === "general" && fits(sum.term)) return generalPass(this.view, sum, output, this.#pool);
    return super.sum(sum, output);
  }

  override dispose(): void {
    if (!this.#disposed) this.#arena.release();
    this.#disposed = true;
  }

  protected override readonly view: View = ({ id }) => {
    this.#pipeline.flush();
    return this.#arena.heap.view(id, this.nodes);
  };

  protected override allocate(): Vector {
    // The spare line takes what loops write past the last node.
    const bytes = this.nodes * REAL + LINE;
    const id = this.#arena.take(bytes);
    this.#arena.heap.reals.fill(0, id / REAL, (id + bytes) / REAL);
    return { id };
  }

  protected override peaks(vectors: readonly Vector[]): number[] {
    const peaks = vectors.map(() => NaN);
    vectors.forEach((vector, k) => {
      this.#pipeline.add(peakStage(this.#arena, this.nodes, vector, (peak) => (peaks[k] = peak)));
    });
    this.#pipeline.flush();
    return peaks;
  }
}
