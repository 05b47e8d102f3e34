import type { Expr } from "./expression/expr.ts";
import type { Position } from "./kernel/builder.ts";
import type { LoopBuilder, Row } from "./kernel/loops.ts";
import type { Precision } from "./precision.ts";
import type { Band } from "./problem.ts";
import type { KernelVector, VectorSpace } from "./vectors.ts";

/** Where a Jacobian can be other than zero. Its entries are numbered column by column, from the top down. */
export interface Sparsity {
  readonly size: number;
  /** How many entries there are. */
  readonly count: number;
  /** The diagonals that hold them all. */
  readonly band: Band;
  /** Column j has the entries from `starts[j]` up to `starts[j + 1]`, and entry e lies in row `rows[e]`. */
  columns(): { readonly starts: Int32Array; readonly rows: Int32Array };
}

/** A real vector, or a complex one as its real and its imaginary part. */
export type VectorParts = readonly KernelVector[];

/** The linear systems that a scheme needs. */
export interface LinearShape {
  /** How many matrices share one Jacobian. */
  readonly count: number;
  /** 1 for real numbers, 2 for complex ones. */
  readonly parts: 1 | 2;
  /**
   * Whether the Jacobian and the factors last from step to step. If not, the systems are opened inside an attempt, and
   * `linearise` and `factorise` are called in one block.
   */
  readonly lasting: boolean;
}

/** Systems (S − hJ) x = b in a kernel, for a diagonal S and the real Jacobian J of f. */
export interface LinearSystems {
  /** Sets up the state of lasting systems, when a run begins or is handed to their scheme. */
  start?(): void;
  /** Takes J at this point. */
  linearise(t: Expr, y: KernelVector): void;
  /** Prepares all the matrices. `shift` gives the diagonal S of each. */
  factorise(h: Expr, shift: (matrix: Position) => VectorParts): void;
  /**
   * The solution is good until the next call. An iterative solver goes on until the mean square of the residual times
   * `weights` is well below 1, and tells in `solved` whether it got there. A singular matrix gives NaN or infinity.
   */
  solve(matrix: Position, b: VectorParts, weights: KernelVector): { readonly x: VectorParts; readonly solved: Expr };
  /** Whether no matrix is being formed, so that `linearise` and `factorise` cost little. */
  matrixFree?(): Expr;
  /** The entries of J, if the solver always forms them. */
  readonly entries?: Pick<Row, "get">;
}

/** What a linear solver can ask of a problem. */
export interface Linearisable {
  readonly precision: Precision;
  readonly vectors: VectorSpace;
  atol(): KernelVector;
  /** f(t, y). The result is good until f is next taken: pin it or store it to keep it. */
  rhs(t: Expr, y: KernelVector): KernelVector;
  sparsity(): Sparsity;
  /** Puts the entries of ∂f/∂y in a row, in the order of `sparsity`. */
  jacobian(t: Expr, y: KernelVector, entries: Row): void;
  /** Evaluations and Jacobians are counted for you. */
  count(what: "iterations" | "factorisations"): void;
}

/** A way to solve the linear systems of an implicit scheme. It is kernel code, so it runs wherever a scheme does. */
export interface LinearSolver {
  readonly kind: "linearSolver";
  readonly name: string;
  /** Declares its storage in `k`, and returns its code. It is called once for each kernel. */
  open(k: LoopBuilder, system: Linearisable, shape: LinearShape): LinearSystems;
}
