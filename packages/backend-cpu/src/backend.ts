import type { Backend, LoopEngine, Workspace, WorkspaceOptions } from "@ivim/core";
import { CpuProgram } from "./program.ts";
import { WorkerPool } from "./threads/worker-pool.ts";
import { hasSimd, unlessRefused } from "./wasm/features.ts";
import { PlainWorkspace } from "./workspace/plain.ts";
import { SimdWorkspace } from "./workspace/simd.ts";

/** The fastest workspace that this realm allows. */
function openWorkspace({ nodes, synchronous }: WorkspaceOptions, pool: WorkerPool): Workspace {
  const simd = hasSimd() ? unlessRefused(() => new SimdWorkspace(nodes, synchronous ? undefined : pool)) : undefined;
  return simd ?? new PlainWorkspace(nodes);
}

/** The CPU backend: WebAssembly SIMD and worker threads where they are allowed, and JavaScript elsewhere. */
export function cpuBackend(): Backend {
  const pool = new WorkerPool();
  const engine: LoopEngine = {
    name: "cpu",
    precisions: ["f64"],
    onHost: true,
    workspace: (options) => openWorkspace(options, pool),
    compile(kernel) {
      const program = new CpuProgram(kernel, pool);
      return program.interpreted ? undefined : program;
    },
    compileLoops: (kernel) => new CpuProgram(kernel, pool),
  };
  return { kind: "backend", name: "cpu", connect: () => engine, dispose: () => pool.dispose() };
}
