// The paper's example 1 as the paper sums it: every node against every earlier one, with the weights tabulated.

/** @typedef {(s: number, t: number, u: number, f: number) => number} Term */

/**
 * u at each node, after `iterations` of u ← ∫₀ᵗ exp(2(t − s)) (1 − u²) ds by the trapezoid rule.
 * @type {(nodes: number, iterations: number) => Float64Array}
 */
export function doubleLoop(nodes, iterations) {
  const h = 1 / (nodes - 1);
  const weights = Float64Array.from({ length: nodes }, (_, distance) => h * Math.exp(2 * h * distance));
  const u = new Float64Array(nodes);
  const g = new Float64Array(nodes);
  for (let m = 0; m < iterations; m++) {
    for (let r = 0; r < nodes; r++) g[r] = 1 - u[r] * u[r];
    for (let i = 1; i < nodes; i++) {
      let sum = (weights[i] * g[0] + weights[0] * g[i]) / 2;
      for (let r = 1; r < i; r++) sum += weights[i - r] * g[r];
      u[i] = sum;
    }
  }
  return u;
}

/**
 * The same problem with a general multiplier, for which no weight can be tabulated. `term(s, t, u, f)` is the paper's
 * H = ∂λ/∂s · u + λ · f, for a λ with λ(t, t) = −1. With one `term` per process, the JIT inlines it.
 * @type {(term: Term, nodes: number, iterations: number) => Float64Array}
 */
export function scalarLoop(term, nodes, iterations) {
  const h = 1 / (nodes - 1);
  const times = Float64Array.from({ length: nodes }, (_, r) => r * h);
  const f = new Float64Array(nodes);
  let u = new Float64Array(nodes);
  let next = new Float64Array(nodes);
  for (let m = 0; m < iterations; m++) {
    for (let r = 0; r < nodes; r++) f[r] = 2 * u[r] - u[r] * u[r] + 1;
    for (let i = 1; i < nodes; i++) next[i] = -h * row(term, i, times, u, f);
    [u, next] = [next, u];
  }
  return u;
}

/** @type {(term: Term, i: number, times: Float64Array, u: Float64Array, f: Float64Array) => number} */
function row(term, i, times, u, f) {
  const t = times[i];
  let sum = (term(times[0], t, u[0], f[0]) + term(t, t, u[i], f[i])) / 2;
  for (let r = 1; r < i; r++) sum += term(times[r], t, u[r], f[r]);
  return sum;
}
