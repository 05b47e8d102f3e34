import { IvimError, mul, rowOf } from "@ivim/core";
import type { Complex, KernelArray, LinearShape, LinearSolver, LoopBuilder, Position, Row, Sparsity } from "@ivim/core";

/** The most entries that one matrix, or its factors, may hold: those of a full matrix of 4,096 unknowns. */
export const MOST_ENTRIES = 2 ** 24;

export const tooLarge = (solver: string): IvimError =>
  new IvimError(
    "limit",
    `The factors of "${solver}" would have over ${MOST_ENTRIES} entries, or take too long. ` +
      'Give the problem a `band` or a `sparsity`, or leave `linearSolver` out, or use "krylov".',
  );

/** A row of real or complex numbers. A real one has the imaginary part 0, which folds away. */
export interface NumberRow {
  get(i: Position): Complex;
  set(i: Position, value: Complex): void;
}

export const numberRow = ([re, im]: readonly Row[]): NumberRow => ({
  get: (i) => [re.get(i), im?.get(i) ?? 0],
  set(i, value) {
    re.set(i, value[0]);
    im?.set(i, value[1]);
  },
});

export const eachPart = <T>({ parts }: LinearShape, make: () => T): T[] => Array.from({ length: parts }, make);

export const storage = (k: LoopBuilder, { lasting }: LinearShape, rows: number, columns: number): KernelArray =>
  lasting ? k.stateArray(rows, columns) : k.array(rows, columns);

/** The factors of some matrices, in a kernel. */
export interface Factors {
  /** Factorises the matrix with these entries, in the order of the sparsity, plus this diagonal. */
  factorise(matrix: Position, entries: Row, diagonal: NumberRow["get"]): void;
  /** Replaces a right-hand side by the solution. */
  solve(matrix: Position, x: NumberRow): void;
}

/** A solver that forms its matrices, and factorises them. */
export function directSolver(
  name: string,
  factorsFor: (k: LoopBuilder, sparsity: Sparsity, shape: LinearShape) => Factors,
): LinearSolver {
  return {
    kind: "linearSolver",
    name,
    open(k, system, shape) {
      const sparsity = system.sparsity();
      const { size, count } = sparsity;
      if (count > MOST_ENTRIES) throw tooLarge(name);
      const factors = factorsFor(k, sparsity, shape);
      const entries = shape.lasting ? rowOf(k.stateArray(1, count)) : k.workRow(count);
      return {
        entries,
        linearise: (t, y) => system.jacobian(t, y, entries),
        factorise(h, shiftOf) {
          const scaled = k.workRow(count);
          k.each(0, count, (entry) => scaled.set(entry, mul(mul(-1, h), entries.get(entry))));
          k.repeat(shape.count, (matrix) => {
            const [re, im] = shiftOf(matrix);
            factors.factorise(matrix, scaled, (i) => [re.entry(i), im?.entry(i) ?? 0]);
          });
          system.count("factorisations");
        },
        solve(matrix, b) {
          const rows = eachPart(shape, () => k.workRow(size));
          k.each(0, size, (i) => b.map((part) => part.entry(i)).forEach((value, part) => rows[part].set(i, value)));
          factors.solve(matrix, numberRow(rows));
          return { x: rows.map((row) => ({ entry: row.get })), solved: 1 };
        },
      };
    },
  };
}
