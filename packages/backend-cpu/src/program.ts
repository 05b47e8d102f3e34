import { IvimError, lazy } from "@ivim/core";
import type { Batch, BatchResult, HostCall, Kernel, Program } from "@ivim/core";
import { ScriptProgram } from "./js/program.ts";
import { canGenerateCode } from "./js/source.ts";
import { asLimit } from "./memory-limit.ts";
import type { WorkerPool } from "./threads/worker-pool.ts";
import { batchWorkload, lanesFor } from "./wasm/batch.ts";
import { hasSimd, unlessRefused } from "./wasm/features.ts";
import { lowerToWasm } from "./wasm/kernel.ts";
import { SingleRunner } from "./wasm/single.ts";

type Runner = Pick<SingleRunner, "runOne">;

/** Runs a kernel as WebAssembly. The code for single runs and the code for batches are each made on first use. */
class WasmProgram implements Program {
  readonly #kernel: Kernel;
  readonly #pool: WorkerPool;
  readonly #single = lazy(() => lowerToWasm(this.#kernel, 1));
  readonly #many = lazy(() => lowerToWasm(this.#kernel, lanesFor(this.#kernel)));
  /** A host function can solve in its turn, so each call takes a runner of its own. */
  readonly #idle: Runner[] = [];

  constructor(kernel: Kernel, pool: WorkerPool) {
    this.#kernel = kernel;
    this.#pool = pool;
  }

  runOne(shared: Float64Array, outputs: number, host?: HostCall): Float64Array {
    const runner = this.#idle.pop() ?? this.#newRunner();
    try {
      return runner.runOne(shared, outputs, host);
    } finally {
      this.#idle.push(runner);
    }
  }

  async runMany(batch: Batch): Promise<BatchResult> {
    try {
      const outputs = new Float64Array(batch.count * batch.outputs);
      const threads = batch.count === 0 ? 1 : await this.#pool.run(batchWorkload(this.#many(), batch, outputs), batch);
      return { outputs, threads };
    } catch (error) {
      throw asLimit(error, "Take the runs in smaller chunks, or save less from each.");
    }
  }

  #newRunner(): Runner {
    const runner = unlessRefused(() => new SingleRunner(this.#single()));
    if (runner) return runner;
    if (canGenerateCode()) return new ScriptProgram(this.#kernel);
    throw new IvimError("limit", "The CPU backend has no room for this problem's code. Try a smaller system.");
  }
}

/** The fastest program that this realm allows, if any. */
export function compileKernel(kernel: Kernel, pool: WorkerPool): Program | undefined {
  if (hasSimd()) return new WasmProgram(kernel, pool);
  return canGenerateCode() ? new ScriptProgram(kernel) : undefined;
}
