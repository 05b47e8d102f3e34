import type { Backend, LoopEngine, LoopKernel } from "@ivim/core";
import type { CpuParts } from "./parts.ts";
import { CpuProgram } from "./program.ts";
import { WorkerPool } from "./threads/worker-pool.ts";

/** The CPU backend: WebAssembly SIMD and worker threads where they are allowed, and JavaScript elsewhere. */
export function cpuBackendWith(parts: () => CpuParts): Backend {
  const pool = new WorkerPool();
  const compileLoops = (kernel: LoopKernel): CpuProgram =>
    new CpuProgram(kernel, (own) => parts().scriptFor(own), pool);
  const engine: LoopEngine = {
    name: "cpu",
    precisions: ["f64"],
    onHost: true,
    workspace: (options) => parts().openWorkspace(options, pool),
    compile: (kernel) => (CpuProgram.interprets() ? undefined : compileLoops(kernel)),
    compileLoops,
  };
  return { kind: "backend", name: "cpu", connect: () => engine, dispose: () => pool.dispose() };
}
