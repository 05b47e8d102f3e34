import { abs, add, div, finite, greater, lt, mul, select, sub } from "@ivim/core";
import type { Expr, KernelVector, Linearisable, LoopBuilder, Position, Row, Sparsity } from "@ivim/core";
import { joined, placesOf } from "./lists.ts";
import { eachEntry } from "./sparsity.ts";

/** The cube root of rounding, which balances it against the error of a difference of second order. */
const RELATIVE_STEP = 6e-6;

/** An infinite slope, such as that of √y at 0, would stall Newton's iteration. Without it, it only slows. */
export const finiteOrZero = (slope: Expr): Expr => select(finite(slope), slope, 0);

function longestRow(sparsity: Sparsity): number {
  const lengths = new Int32Array(sparsity.size);
  eachEntry(sparsity, (i) => lengths[i]++);
  return lengths.reduce((most, length) => Math.max(most, length), 0);
}

/** Groups of columns that share no row, so that one difference serves a whole group (Curtis, Powell and Reid). */
export function colour(sparsity: Sparsity): number[][] {
  const { size, band } = sparsity;
  const width = Math.min(size, band.lower + band.upper + 1);
  const groups: number[][] = [];
  // Each entry of a row needs a group of its own. So if one fills most of the band, a search would gain little, and it
  // takes the square of each row's length.
  if (2 * longestRow(sparsity) > width) {
    for (let j = 0; j < size; j++) (groups[j % width] ??= []).push(j);
    return groups;
  }
  const { starts, rows } = sparsity.columns();
  const inRow = Array.from({ length: size }, (): number[] => []);
  const barredFor = new Int32Array(size).fill(-1);
  eachEntry(sparsity, (i, j, entry) => {
    for (const group of inRow[i]) barredFor[group] = j;
    if (entry + 1 < starts[j + 1]) return;
    const group = barredFor.findIndex((column) => column !== j);
    (groups[group] ??= []).push(j);
    for (let e = starts[j]; e <= entry; e++) inRow[rows[e]].push(group);
  });
  return groups;
}

/**
 * A Jacobian by one-sided differences of second order, away from zero. They are exact for mass-action kinetics, whose
 * slow modes first-order ones drown.
 */
export function differenceJacobian(
  k: LoopBuilder,
  system: Pick<Linearisable, "vectors" | "atol" | "rhs" | "sparsity">,
  t: Expr,
  y: KernelVector,
  entries: Row,
): void {
  const { vectors } = system;
  const pattern = system.sparsity().columns();
  const groups = joined(colour(system.sparsity()));
  const [inGroup, inColumn] = [placesOf(k, groups.starts), placesOf(k, pattern.starts)];
  const [members, rows] = [k.indices(groups.members), k.indices(pattern.rows)];
  const stepFrom = (value: Expr, atol: Expr): Expr =>
    sub(add(value, mul(select(lt(value, 0), -1, 1), greater(mul(RELATIVE_STEP, abs(value)), atol))), value);
  const base = vectors.pin(y);
  const steps = vectors.pin(vectors.map(stepFrom, base, system.atol()));
  const here = vectors.pin(system.rhs(t, base));
  const moved = vectors.cell(base);

  k.range(0, groups.starts.length - 1, (group) => {
    const eachColumn = (body: (j: Position) => void): void => inGroup(group, (place) => body(members.at(place)));
    const moveBy = (count: number): void =>
      eachColumn((j) => moved.setEntry(j, add(base.entry(j), mul(count, steps.entry(j)))));
    moveBy(1);
    const near = vectors.pin(system.rhs(t, moved));
    moveBy(2);
    const far = system.rhs(t, moved);
    moveBy(0);
    eachColumn((j) => {
      const scale = k.pin(div(0.5, steps.entry(j)));
      inColumn(j, (entry) => {
        const i = rows.at(entry);
        const change = sub(mul(4, sub(near.entry(i), here.entry(i))), sub(far.entry(i), here.entry(i)));
        entries.set(entry, finiteOrZero(mul(scale, change)));
      });
    });
  });
}
