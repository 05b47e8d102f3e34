import type { Backend, Engine, Workspace, WorkspaceOptions } from "@ivim/core";
import { compileKernel } from "./program.ts";
import { WorkerPool } from "./threads/worker-pool.ts";
import { hasSimd, unlessRefused } from "./wasm/features.ts";
import { PlainWorkspace } from "./workspace/plain.ts";
import { SimdWorkspace } from "./workspace/simd.ts";

let openSimd: ((options: WorkspaceOptions, pool: WorkerPool) => Workspace | undefined) | undefined;

/**
 * Puts workspaces on WebAssembly SIMD from now on. Whatever can bring a grid method calls this, so that a bundler leaves
 * the SIMD sums out of a page that has none. A dynamic import would not do, since `solveSync` cannot wait for it.
 */
export function linkSums(): void {
  openSimd ??= ({ nodes, synchronous }, pool) =>
    hasSimd() ? unlessRefused(() => new SimdWorkspace(nodes, synchronous ? undefined : pool)) : undefined;
}

/** The CPU backend: WebAssembly SIMD and worker threads where they are allowed, and JavaScript elsewhere. */
export function cpuBackend(): Backend {
  const pool = new WorkerPool();
  const engine: Engine = {
    name: "cpu",
    precisions: ["f64"],
    onHost: true,
    workspace: (options) => openSimd?.(options, pool) ?? new PlainWorkspace(options.nodes),
    compile: (kernel) => compileKernel(kernel, pool),
  };
  return { kind: "backend", name: "cpu", connect: () => engine, dispose: () => pool.dispose() };
}
