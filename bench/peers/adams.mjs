// The fractional Adams predictor-corrector of Diethelm, Ford and Freed: uniform steps, one correction, O(n²).
import { fillingRhs, initialState } from "../cases/formulas.mjs";
import { inProcess } from "../harness/work-precision.mjs";

/** @import { FractionalCase } from "../types.ts" */

/**
 * Γ(x) for x > 0, by Stirling's series at x + 20.
 * @param {number} x
 */
function gamma(x) {
  const z = x + 20;
  const series = 1 / (12 * z) - 1 / (360 * z ** 3) + 1 / (1260 * z ** 5) - 1 / (1680 * z ** 7);
  let value = Math.sqrt((2 * Math.PI) / z) * (z / Math.E) ** z * Math.exp(series);
  for (let k = 0; k < 20; k++) value /= x + k;
  return value;
}

/**
 * The weights of one variable by distance, at one `pow` per step, and room for its history.
 * @param {number} order
 * @param {number} steps
 * @param {number} h
 */
function tabulate(order, steps, h) {
  const powers = new Float64Array(steps + 2);
  for (let k = 0; k < powers.length; k++) powers[k] = k ** order;
  const scale = h ** order / gamma(order + 1);
  const newest = scale / (order + 1);
  const [rectangle, trapezoid, oldest, history] = [0, 0, 0, 0].map(() => new Float64Array(steps + 1));
  for (let k = 1; k <= steps; k++) {
    rectangle[k] = scale * (powers[k] - powers[k - 1]);
    trapezoid[k] = newest * ((k + 1) * powers[k + 1] - 2 * k * powers[k] + (k - 1) * powers[k - 1]);
    oldest[k] = newest * ((k - 1) * powers[k - 1] - (k - 1 - order) * powers[k]);
  }
  return { rectangle, trapezoid, oldest, newest, history };
}

/**
 * The final state. Initial derivatives, for orders above 1, are zero.
 * @param {(t: number, y: Float64Array, dy: Float64Array) => void} rhs
 * @param {number[]} orders
 * @param {number[]} initial
 * @param {Iterable<number>} span
 * @param {number} steps
 */
export function adamsSolution(rhs, orders, initial, [start, end], steps) {
  const h = (end - start) / steps;
  const tables = orders.map((order) => tabulate(order, steps, h));
  const y = Float64Array.from(initial.slice(0, orders.length));
  const slope = new Float64Array(y.length);
  const known = new Float64Array(y.length);
  for (let n = 1; n <= steps; n++) {
    rhs(start + (n - 1) * h, y, slope);
    for (let k = 0; k < y.length; k++) {
      const { rectangle, trapezoid, oldest, history } = tables[k];
      history[n - 1] = slope[k];
      // Both sums in one pass over the history.
      let predicted = rectangle[n] * history[0];
      let corrected = oldest[n] * history[0];
      for (let j = 1; j < n; j++) {
        const value = history[j];
        predicted += rectangle[n - j] * value;
        corrected += trapezoid[n - j] * value;
      }
      y[k] = initial[k] + predicted;
      known[k] = initial[k] + corrected;
    }
    rhs(start + n * h, y, slope);
    for (let k = 0; k < y.length; k++) y[k] = known[k] + tables[k].newest * slope[k];
  }
  return y;
}

/** It has no tolerance, so its ladder is of steps, as fractions of the span. */
export function adams() {
  /** @type {(item: FractionalCase) => (step: number) => () => Float64Array} */
  const prepare = (item) => {
    const rhs = fillingRhs(item)();
    const initial = initialState(item);
    return (step) => () => adamsSolution(rhs, item.orders, initial, item.problem.span, Math.round(1 / step));
  };
  return inProcess("Adams", prepare, { ladder: Array.from({ length: 26 }, (_, k) => 2 ** -(5 + k / 2)) });
}
