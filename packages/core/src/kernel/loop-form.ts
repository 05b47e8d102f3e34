import type { ArrayLayout, Formulas, Index, Instruction, ValueId } from "./form.ts";

// The instructions of form.ts are a released contract, and every backend knows them. Those here go only to an engine
// that has `compileLoops`. A counter is any whole number that an `Index` can use.

/** A sum, or the largest of some values that are 0 or more. */
export type FoldOperator = "add" | "greater";

interface Counted {
  readonly counter: number;
  /** The counter takes the values from this one up to, and without, `to`. */
  readonly from: Index;
  readonly to: Index;
  readonly body: LoopBlock;
}

/** One step of a kernel with loops over memory. */
export type LoopInstruction =
  | Exclude<Instruction, { kind: "if" | "loop" | "repeat" }>
  | { readonly kind: "if"; readonly condition: ValueId; readonly then: LoopBlock; readonly otherwise: LoopBlock }
  | { readonly kind: "loop"; readonly body: LoopBlock; readonly condition: ValueId; readonly limit: number }
  | { readonly kind: "repeat"; readonly counter: number; readonly count: number; readonly body: LoopBlock }
  /** If `independent`, its turns can run in any order, or at once: they share no cell that they write. */
  | (Counted & { readonly kind: "range"; readonly backward: boolean; readonly independent?: boolean })
  /**
   * Turns that can run in any order, or at once. The body has only arithmetic, and loads and stores whose stride in the
   * counter is 1, or 0 for a load. Each fold combines its `term` from every turn, and is defined after the loop.
   */
  | (Counted & {
      readonly kind: "each";
      readonly folds: readonly { readonly op: FoldOperator; readonly term: ValueId; readonly id: ValueId }[];
    })
  /** These three define a counter: by arithmetic, from one of the kernel's `indices`, and from a whole real. */
  | { readonly kind: "index"; readonly counter: number; readonly index: Index }
  | { readonly kind: "lookup"; readonly counter: number; readonly table: number; readonly index: Index }
  | { readonly kind: "whole"; readonly counter: number; readonly value: ValueId }
  | { readonly kind: "real"; readonly id: ValueId; readonly index: Index }
  /** One of this run's own inputs, at a slot that is computed. */
  | { readonly kind: "inputAt"; readonly id: ValueId; readonly index: Index }
  /** Runs one of the kernel's `routines`. */
  | { readonly kind: "routine"; readonly routine: number }
  /** Calls one of the host's functions, which reads and writes the arrays that the kernel's `hostArrays` list for it. */
  | { readonly kind: "host"; readonly function: number };

export type LoopBlock = readonly LoopInstruction[];

/** Formulas that are emitted once, and run from many places. Their leaves and results lie in these arrays. */
export interface FormulaRoutine {
  readonly formulas: Formulas;
  readonly arrays: Readonly<Record<"time" | "state" | "parameter" | "results", number>>;
}

/** The same for a block, which sees the kernel's state and no other value, and calls only the host. */
export interface Procedure {
  readonly body: LoopBlock;
}

export type KernelRoutine = FormulaRoutine | Procedure;

/** A `Kernel` whose loops and indices can depend on data, so that its length need not grow with the model. */
export interface LoopKernel {
  readonly stateCells: readonly number[];
  readonly arrays: readonly ArrayLayout[];
  readonly start: LoopBlock;
  readonly step: LoopBlock;
  readonly routines?: readonly KernelRoutine[];
  readonly indices?: readonly Int32Array[];
  readonly hostArrays?: readonly (readonly number[])[];
}
