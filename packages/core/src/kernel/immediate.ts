import type { Expr } from "../expression/expr.ts";
import type { Cell, KernelArray, KernelBuilder, RunBuilder } from "./builder.ts";
import type { KernelParts } from "./record.ts";

class NumberCell implements Cell {
  #value: Expr;

  constructor(value: Expr) {
    this.#value = value;
  }

  get(): Expr {
    return this.#value;
  }

  set(value: Expr): void {
    this.#value = value;
  }
}

function numberArray(rows: number, columns = 1): KernelArray {
  const values = new Float64Array(rows * columns).fill(NaN);
  return {
    get: (row, column = 0) => values[(row as number) * columns + (column as number)],
    set: (row, column, value) => void (values[(row as number) * columns + (column as number)] = value as number),
  };
}

/** Runs kernel code on the spot. Every expression is then a number, since operations on numbers fold. */
export const immediate: KernelBuilder = {
  stateCell: () => new NumberCell(NaN),
  stateArray: numberArray,
  cell: (initial) => new NumberCell(initial),
  array: numberArray,
  table: (rows) => ({ get: (row, column = 0) => rows[row as number][column as number] }),
  pin: (value) => value,
  when: (condition, then, otherwise) => (condition !== 0 ? then() : otherwise?.()),
  loop(limit, body) {
    for (let turn = 1; body() !== 0 && turn < limit;) turn++;
  },
  repeat(count, body) {
    for (let position = 0; position < count; position++) body(position);
  },
};

/** Runs one run of a kernel's definition without recording it: the answer that a backend is held to. */
export function runImmediately(
  define: (k: RunBuilder) => KernelParts,
  shared: ArrayLike<number>,
  inputs: ArrayLike<number>,
  outputCount: number,
): Float64Array {
  const outputs = new Float64Array(outputCount).fill(NaN);
  const run = { done: false };
  const parts = define({
    ...immediate,
    input: (slot) => inputs[slot],
    shared: (slot, shift = 0) => shared[slot + (shift as number)],
    output: (slot, value, shift = 0) => void (outputs[slot + (shift as number)] = value as number),
    call() {
      throw new Error("This run has no host function.");
    },
    finish: () => void (run.done = true),
  });
  parts.start();
  do parts.step();
  while (!run.done);
  return outputs;
}
