import type { LinearShape } from "@ivim/core";
import { eachEntry, listedSparsity } from "@ivim/linear";
import type { Matrix, PerMatrix, Round } from "./linear-rig.ts";

// Linear systems that are made from their solutions.

/** Whether the Jacobian of so many unknowns has an entry in row i and column j. */
export type Pattern = (i: number, j: number, size: number) => boolean;

/** A number between −1 and 1 that looks random, and is the same for the same keys. */
export function scattered(...keys: number[]): number {
  const mix = (hash: number, key: number): number => {
    const spread = Math.imul(hash ^ key, 0x9e3779b1);
    return Math.imul(spread ^ (spread >>> 15), 0x85ebca6b);
  };
  return keys.reduce(mix, 0x2545f491) / 2 ** 31;
}

export const PATTERNS = {
  diagonal: (i, j) => i === j,
  banded: (i, j) => i - j <= 2 && j - i <= 1,
  arrow: (i, j) => i === j || i === 0 || j === 0,
  ring: (i, j, size) => i === j || (i + 1) % size === j,
  "random sparse": (i, j) => i === j || scattered(i, j) > 0.7,
  full: () => true,
} satisfies Record<string, Pattern>;

export const listOf = <T>(length: number, entry: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => entry(index));

/** By default the magnitudes in a row add up to less than 1, so that any solver copes, iterative or without pivots. */
export function matrixOf(size: number, pattern: Pattern, value?: (i: number, j: number) => number): Matrix {
  const byRow = listOf(size, (i) => listOf(size, (j) => j).filter((j) => pattern(i, j, size)));
  const sparsity = listedSparsity(byRow);
  const values: number[] = [];
  eachEntry(sparsity, (i, j) => values.push(value ? value(i, j) : scattered(j, i, 1) / byRow[i].length));
  return { sparsity, values };
}

export function jacobianAt({ sparsity, values }: Matrix, { t, y }: Required<Round>["point"]): number[] {
  const entries: number[] = [];
  eachEntry(sparsity, (_, j, entry) => entries.push(t * values[entry] * (1 + y[j] / 2)));
  return entries;
}

/** (S − hJ) x, for each matrix. */
export function productOf(matrix: Matrix, { point, factors }: Omit<Required<Round>, "b">, x: PerMatrix): PerMatrix {
  const entries = jacobianAt(matrix, point);
  return x.map((parts, which) => {
    const [re, im] = factors.shifts[which];
    return parts.map((own, part) => {
      const product = own.map((value, i) => re[i] * value + (im ? (part ? 1 : -1) * im[i] * parts[1 - part][i] : 0));
      eachEntry(matrix.sparsity, (i, j, entry) => (product[i] -= factors.h * entries[entry] * own[j]));
      return product;
    });
  });
}

/** A round with everything given, and its solution. */
export interface KnownRound extends Required<Round> {
  readonly x: PerMatrix;
}

/** Each seed gives another point, step, shifts and solution, but for what is `given`. */
export function knownRound(matrix: Matrix, shape: LinearShape, seed: number, given: Partial<Round> = {}): KnownRound {
  const vector = (middle: number, spread: number, ...keys: number[]): number[] =>
    listOf(matrix.sparsity.size, (i) => middle + spread * scattered(seed, ...keys, i));
  const perMatrix = (make: (which: number, part: number) => number[]): PerMatrix =>
    listOf(shape.count, (which) => listOf(shape.parts, (part) => make(which, part)));
  const {
    point = { t: 1 + scattered(seed, 0) / 4, y: vector(0, 1, 1) },
    factors = {
      h: (seed % 2 ? -1 : 1) * (0.6 + scattered(seed, 2) / 8),
      shifts: perMatrix((which, part) => vector(part ? 1 : 3 + which, 0.5, 3, which, part)),
    },
    weights = vector(2e4, 1e4, 4),
  } = given;
  const x = perMatrix((which, part) => vector(0, 1, 5, which, part));
  return { point, factors, weights, x, b: productOf(matrix, { point, factors, weights }, x) };
}
