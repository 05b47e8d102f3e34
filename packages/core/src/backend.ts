import type { Destination } from "./destination.ts";
import type { Formulas, Kernel } from "./kernel/form.ts";
import type { Draws, Tally } from "./on-device.ts";
import type { Precision } from "./precision.ts";
import type { MaybePromise } from "./task.ts";
import type { Workspace } from "./workspace.ts";

/** Somewhere to compute. A backend knows no method: it offers triangular sums and runs kernels. */
export interface Backend {
  readonly kind: "backend";
  readonly name: string;
  /** Called for every solve, so it should keep its engine while that works. Throws `backend-unavailable`. */
  connect(): MaybePromise<Engine>;
  /** Lets go of devices and threads. A later `connect` starts afresh. */
  dispose?(): void;
}

/** A backend that is ready for work. */
export interface Engine {
  /** What `stats.backend` reports. */
  readonly name: string;
  /** The first is the default. */
  readonly precisions: readonly Precision[];
  /** Whether it computes where JavaScript runs. Work that has no kernel can then run as plain code, under its name. */
  readonly onHost: boolean;
  /** The GPU behind it, if any. `software` says that a CPU is imitating one. */
  readonly adapter?: { readonly description: string; readonly software: boolean };
  workspace(options: WorkspaceOptions): MaybePromise<Workspace>;
  /** Gives undefined where it cannot run kernels, such as under a Content-Security-Policy. */
  compile(kernel: Kernel, precision: Precision): MaybePromise<Program | undefined>;
}

/** The shape of a workspace. */
export interface WorkspaceOptions {
  readonly nodes: number;
  readonly precision: Precision;
  /** The caller cannot wait, so long sums must stay on this thread. */
  readonly synchronous: boolean;
}

/** The function behind a kernel's `call`s: the kernel fills `y`, calls `rhs(t, y, dy, p)` and reads `dy`. */
export interface HostCall {
  readonly y: Float64Array;
  readonly dy: Float64Array;
  readonly p: unknown;
  rhs(t: number, y: Float64Array, dy: Float64Array, p: never): unknown;
}

/** Many runs of one kernel. Both inputs and outputs are laid out as `[slot * count + run]`. */
export interface Batch {
  readonly count: number;
  readonly inputs: Float64Array;
  readonly shared: Float64Array;
  /** Output slots per run. */
  readonly outputs: number;
  /** The most threads to use, on the CPU. Left out, the backend decides. */
  readonly threads?: number;
  /** An abort ends the batch soon, with the code `aborted`. */
  readonly signal?: AbortSignal;
  /** @internal A program may put the outputs here, and give an empty list of them. */
  readonly into?: Destination;
  /** @internal Only for a program that `drawsAndTallies`. */
  readonly draws?: Draws;
  /** @internal Likewise. */
  readonly tally?: Tally;
}

/** The outputs of a batch. A slot that its run did not write can hold anything. */
export interface BatchResult {
  readonly outputs: Float64Array | Float32Array;
  readonly threads: number;
}

/** A compiled kernel. */
export interface Program {
  /** One run that has no inputs of its own. The result may be a view that the next call overwrites. */
  runOne(shared: Float64Array, outputs: number, host?: HostCall): MaybePromise<Float64Array>;
  /** A run's outputs never depend on the other runs in its batch. */
  runMany(batch: Batch): Promise<BatchResult>;
  /** @internal */
  readonly drawsAndTallies?: boolean;
}

/** Formulas as a function on the host: it puts one result per formula in `results`. */
export type HostFunction = (t: number, y: ArrayLike<number>, results: Float64Array, p: ArrayLike<number>) => void;

/** Makes a host function. */
export type HostCompiler = (formulas: Formulas) => HostFunction;
