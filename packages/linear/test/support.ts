import { listOf } from "../../solver/src/testing/linear-systems.ts";
import { listedSparsity } from "../src/index.ts";

export { runRounds } from "../../solver/src/testing/linear-rig.ts";
export * from "../../solver/src/testing/linear-systems.ts";

export const REAL = { count: 1, parts: 1, lasting: true };

/** A pattern from each row's columns, which may repeat or lie outside. */
export const byRows = (size, columnsOf) =>
  listedSparsity(listOf(size, (i) => [...new Set(columnsOf(i))].filter((j) => j >= 0 && j < size)));

export const ring = (size) => byRows(size, (i) => [i, (i + 1) % size, (i + size - 1) % size]);
export const arrow = (size) => byRows(size, (i) => (i ? [0, i] : listOf(size, (j) => j)));

/** Each cell is coupled to its neighbours along every axis. */
export const grid = (side, axes = 2) =>
  byRows(side ** axes, (i) =>
    listOf(axes, (axis) => side ** axis).flatMap((stride) => {
      const place = Math.floor(i / stride) % side;
      return [i, place > 0 ? i - stride : i, place < side - 1 ? i + stride : i];
    }),
  );

/** The largest difference between two nested lists of numbers, or NaN. */
export function distance(found, wanted) {
  const values = found.flat(2);
  return wanted.flat(2).reduce((most, value, k) => Math.max(most, Math.abs(value - values[k])), 0);
}
