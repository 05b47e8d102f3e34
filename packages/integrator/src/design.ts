import type {
  Expr,
  HostRoutine,
  LinearSolver,
  ParameterValues,
  Precision,
  Problem,
  RhsFunction,
  StateFunction,
  Stepper,
} from "@ivim/core";
import type { Jumps } from "./stepping/switches.ts";

export type ReductionKind = "min" | "max" | "mean";

/** Something to be reduced over a run. */
export interface Quantity {
  readonly kind: ReductionKind;
  readonly value: Expr | StateFunction;
}

/** What a kernel is recorded for. Numbers are no part of it: a kernel reads those when it runs. */
export interface Design {
  readonly problem: Problem;
  readonly precision: Precision;
  readonly direction: 1 | -1;
  readonly jumps: Jumps;
  readonly quantities: readonly Quantity[];
  readonly linearSolver: LinearSolver;
  /** Whether there are times to save at. */
  readonly saves: boolean;
  /** Whether vectors are written out, rather than looped over. */
  readonly unrolled: boolean;
  /** Whether it runs where a step may take as long as it needs. A GPU allows only so many turns of loops. */
  readonly onHost: boolean;
}

/** The problem on the host, with the numbers of one solve. */
export interface HostSide {
  readonly named: ParameterValues;
  /** The user's `rhs`, which refuses to leave an entry unset. */
  checkedRhs(): RhsFunction;
  /** The Jacobian, in the order of the sparsity. */
  jacobianEntries(t: number, y: Float64Array, entries: Float64Array): void;
  /** From now on, plain code takes f between these times only. */
  confine(low: number, high: number): void;
}

/** What the host has for one solve, of the things that a kernel cannot hold: users' functions, and plain steppers. */
export interface HostContext {
  readonly problem: Problem;
  readonly quantities: readonly Quantity[];
  readonly system: HostSide;
  stepper(): Stepper;
  /** For steps that were taken elsewhere: the time at which the next one ends. */
  readonly nextTime?: () => number;
}

/** Makes the function behind one `host` instruction. It must not hold on to a problem, since kernels can be shared. */
export type HostBinding = (context: HostContext) => HostRoutine;
