import { add, mul, square, sum, type Expr } from "./expression/expr.ts";
import type { Cell, KernelArray, Position } from "./kernel/builder.ts";
import type { FoldOperator } from "./kernel/loop-form.ts";
import { rowOf, type LoopBuilder, type Row } from "./kernel/loops.ts";

/**
 * One number for each variable of a problem. It is a formula over the cells that it was made from, and is worked out
 * where it is used, from what they hold then. `pin` keeps its present value.
 */
export interface KernelVector {
  /** For linear solvers and the driver. A method has no need to look inside. */
  entry(i: Position): Expr;
}

/** A variable that holds a vector. */
export interface VectorCell extends KernelVector {
  set(value: KernelVector): void;
  /** For linear solvers and the driver. */
  setEntry(i: Position, value: Expr): void;
}

/** Some vector cells, to be picked by a number or by the counter of a `repeat`. */
export interface VectorArray {
  at(row: Position): VectorCell;
  /** All of them, in order. */
  readonly rows: readonly VectorCell[];
}

/** A cell, and its new value. */
export type Assignment = readonly [VectorCell, KernelVector];

/** A vector with the same number in every entry. */
export const uniform = (value: Expr): KernelVector => ({ entry: () => value });

/** A vector whose entries were worked out one by one, where loops are written out. */
export const listed = (entries: readonly Expr[]): KernelVector => ({ entry: (i) => entries[i as number] });

/** The entries of a vector, where loops are written out. */
export const entriesOf = (vector: KernelVector, size: number): Expr[] =>
  Array.from({ length: size }, (_, i) => vector.entry(i));

/**
 * All that a method can do with vectors. For a few variables they are written out as expressions, and for many they
 * are loops over memory.
 */
export class VectorSpace {
  readonly size: number;
  readonly #k: LoopBuilder;
  /** Rows in memory start at even places, for SIMD. */
  readonly #width: number;

  /** @internal */
  constructor(k: LoopBuilder, size: number) {
    this.size = size;
    this.#k = k;
    this.#width = k.unrolls ? size : size + (size % 2);
  }

  /** A variable that lives to the end of the current block. */
  cell(initial: KernelVector): VectorCell {
    const k = this.#k;
    if (k.unrolls) return this.#inCells(entriesOf(initial, this.size).map((value) => k.cell(value)));
    const cell = this.array(1).at(0);
    cell.set(initial);
    return cell;
  }

  /** A variable that lasts from step to step. It holds rubbish until it is set. */
  stateCell(): VectorCell {
    const k = this.#k;
    return k.unrolls ? this.#inCells(Array.from({ length: this.size }, () => k.stateCell())) : this.stateArray(1).at(0);
  }

  /** Variables that live to the end of the current block. They hold rubbish until they are set. */
  array(rows: number): VectorArray {
    return this.#inArray(this.#k.array(rows, this.#width), rows);
  }

  /** Variables that last from step to step. They hold rubbish until they are set. */
  stateArray(rows: number): VectorArray {
    return this.#inArray(this.#k.stateArray(rows, this.#width), rows);
  }

  /** A vector of numbers that are known beforehand. */
  constant(values: readonly number[]): KernelVector {
    if (values.every((value) => value === values[0])) return uniform(values[0]);
    const table = this.#k.table([values]);
    return { entry: (i) => table.get(0, i) };
  }

  /** Works a vector out here. Later writes do not change the result. */
  pin(value: KernelVector): KernelVector {
    const k = this.#k;
    return k.unrolls ? listed(entriesOf(value, this.size).map((entry) => k.pin(entry))) : this.cell(value);
  }

  /** A function of some vectors, entry by entry. */
  map(formula: (...entries: Expr[]) => Expr, ...vectors: readonly KernelVector[]): KernelVector {
    return { entry: (i) => formula(...vectors.map((vector) => vector.entry(i))) };
  }

  /** `scale · Σ_j weights[j] · rows[j]`, plus `base` if there is one. */
  combine(
    base: KernelVector | undefined,
    scale: Expr,
    weights: readonly Expr[],
    rows: readonly KernelVector[],
  ): KernelVector {
    const terms = (i: Position): Expr[] =>
      weights.map((weight, j) => (weight === 0 ? 0 : mul(weight, rows[j].entry(i))));
    return { entry: (i) => add(base?.entry(i) ?? 0, mul(scale, sum(terms(i)))) };
  }

  /** Sets several cells in one pass, all from the values before it. */
  assign(...assignments: readonly Assignment[]): void {
    this.#pass([], [], assignments);
  }

  sum(vector: KernelVector): Expr {
    return this.#pass(["add"], [vector], [])[0];
  }

  /** The largest of entries that are 0 or more. */
  largest(vector: KernelVector): Expr {
    return this.#pass(["greater"], [vector], [])[0];
  }

  /** The mean square of a vector's entries times their weights. */
  meanSquare(vector: KernelVector, weights: KernelVector): Expr {
    return this.meanSquares([vector], weights)[0];
  }

  /** {@link meanSquare} of several vectors in one pass. It can make some assignments too, which it does not see. */
  meanSquares(vectors: readonly KernelVector[], weights: KernelVector, ...assignments: readonly Assignment[]): Expr[] {
    const squares = vectors.map((vector) => this.map((value, weight) => square(mul(value, weight)), vector, weights));
    const ops = vectors.map((): FoldOperator => "add");
    return this.#pass(ops, squares, assignments).map((total) => mul(total, 1 / Math.max(this.size, 1)));
  }

  #pass(ops: readonly FoldOperator[], terms: readonly KernelVector[], assignments: readonly Assignment[]): Expr[] {
    return this.#k.fold(ops, 0, this.size, (i) => {
      const [folded, values] = [terms.map((term) => term.entry(i)), assignments.map(([, value]) => value.entry(i))];
      assignments.forEach(([cell], k) => cell.setEntry(i, values[k]));
      return folded;
    });
  }

  /** @internal */
  inRow(row: Row): VectorCell {
    const cell: VectorCell = { entry: row.get, setEntry: row.set, set: (value) => this.assign([cell, value]) };
    return cell;
  }

  #inCells(cells: readonly Cell[]): VectorCell {
    return this.inRow({ get: (i) => cells[i as number].get(), set: (i, value) => cells[i as number].set(value) });
  }

  #inArray(array: KernelArray, count: number): VectorArray {
    const at = (row: Position): VectorCell => this.inRow(rowOf(array, row));
    return { at, rows: Array.from({ length: count }, (_, row) => at(row)) };
  }
}
