import { inverse, minus, times, type Complex as AnyComplex } from "@ivim/core";

type Complex = AnyComplex<number>;
type Matrix = readonly (readonly number[])[];

/** A polynomial, from its highest power down. */
function evaluate(coefficients: readonly number[], x: Complex): Complex {
  return coefficients.reduce<Complex>((total, coefficient) => minus(times(total, x), [-coefficient, 0]), [0, 0]);
}

/** All roots at once, by the iteration of Weierstrass, Durand and Kerner. */
function roots(coefficients: readonly number[]): Complex[] {
  const count = coefficients.length - 1;
  const found = Array.from({ length: count }, (_, k): Complex => {
    const angle = 0.4 + (2 * Math.PI * k) / count;
    return [count * (1 + Math.cos(angle)), count * Math.sin(angle)];
  });
  for (let turn = 0, largest = 1; turn < 200 && largest > 1e-11; turn++) {
    largest = 0;
    found.forEach((root, k) => {
      const others = found.reduce<Complex>(
        (product, other, j) => (j === k ? product : times(product, minus(root, other))),
        [coefficients[0], 0],
      );
      const step = times(evaluate(coefficients, root), inverse(others));
      found[k] = minus(root, step);
      largest = Math.max(largest, Math.hypot(...step));
    });
  }
  return found;
}

/** Gauss–Jordan elimination, for the small constant matrices of a rule. */
export function invert(matrix: Matrix): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    const pivot = rows[k].map((entry, _, row) => entry / row[k]);
    rows.forEach((row, i) => (rows[i] = i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j])));
  }
  return rows.map((row) => row.slice(size));
}

/** The derivatives of Π (x − node) at x, from the highest down to the polynomial itself. */
function derivativesAt(x: number, nodes: readonly number[]): number[] {
  const taylor = nodes.reduce(
    (product, node) => [...product, 0].map((c, k) => c * (x - node) + (product[k - 1] ?? 0)),
    [1],
  );
  let factorial = 1;
  return taylor.map((coefficient, k) => coefficient * (factorial *= k || 1)).reverse();
}

/** The eigenvalues of a real matrix, one of each conjugate pair, with two real coordinates for each. */
export interface Modes {
  readonly shifts: readonly Complex[];
  /** Rows 2k and 2k + 1 give the real and imaginary part of mode k from the values at the nodes. */
  readonly into: Matrix;
  /** And back. */
  readonly from: Matrix;
}

/**
 * Diagonalises the matrix that differentiates polynomials with p(0) = 0 at `nodes`. If p' − λp vanishes at the nodes, it
 * is a multiple of M = Π (x − node), so p = Σ M⁽ʲ⁾/λʲ; and p(0) = 0 is then a polynomial equation for λ.
 */
export function diagonalise(nodes: readonly number[]): Modes {
  const REAL = 1e-6;
  const shifts = roots(derivativesAt(0, nodes).reverse())
    .filter(([, im]) => im > -REAL)
    .map(([re, im]): Complex => [re, im < REAL ? 0 : im]);
  const columns = shifts.flatMap((shift) => {
    const vector = nodes.map((x) => evaluate(derivativesAt(x, nodes), inverse(shift)));
    const length = Math.hypot(...vector.flat());
    return [vector.map(([re]) => re / length), vector.map(([, im]) => -im / length)];
  });
  // A real eigenvalue has no second coordinate: its column and its row are zeros.
  const used = columns.filter((_, k) => k % 2 === 0 || shifts[k >> 1][1] !== 0);
  const rows = invert(nodes.map((_, i) => used.map((column) => column[i])));
  return {
    shifts,
    into: columns.map((column) => rows[used.indexOf(column)] ?? nodes.map(() => 0)),
    from: nodes.map((_, i) => columns.map((column) => column[i])),
  };
}
