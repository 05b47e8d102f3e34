// A case gives ivim its `problem` as text. For the peers it gives `helpers`, `rates` and perhaps a `jacobian`, tuned by
// hand (products for powers, shared terms) in the syntax that JavaScript, C++ and Python share. The state is y0, y1, …

/** @import { Formula, Formulas } from "../types.ts" */

/**
 * `[name, formula]` for all that the rates may use. Parameters become constants, except one that a sweep varies.
 * @type {(item: Formulas) => [string, Formula][]}
 */
export function definitions({ problem, rates, helpers = {}, runs }) {
  const constants = Object.entries(problem.parameters ?? {}).filter(([name]) => name !== runs?.parameter);
  const state = Object.fromEntries(rates.map((_, k) => [`y${k}`, `y[${k}]`]));
  return [...constants, ...Object.entries(state), ...Object.entries(helpers)];
}

/** @param {Formulas} item */
export const initialState = ({ problem }) => Object.values(problem.initial);

/**
 * A first step for peers that need one. It suits these cases better than odex's default of 1e-4.
 * @param {Formulas} item
 */
export const firstStep = ({ problem }) => (problem.span[1] - problem.span[0]) / 100;

/**
 * `make(value)` gives a function of `signature` with `body`, for one value of the varied parameter.
 * @param {Formulas} item
 * @param {string} signature
 * @param {string} body
 */
function maker(item, signature, body) {
  const lines = definitions(item).map(([name, formula]) => `const ${name} = ${formula};`);
  const source = [...lines, body].join("\n").replace(/\b(abs|cos|pow|sin|sqrt)\(/g, "Math.$1(");
  const make = new Function(item.runs?.parameter ?? "unused", `return (${signature}) => {\n${source}\n};`);
  return (/** @type {number | undefined} */ value) => make(value);
}

/**
 * Makes `(t, y, dy) => void`.
 * @type {(item: Formulas) => (value?: number) => (t: number, y: Float64Array, dy: Float64Array) => void}
 */
export const fillingRhs = (item) =>
  maker(item, "t, y, dy", item.rates.map((rate, k) => `dy[${k}] = ${rate};`).join("\n"));

/**
 * Makes `(t, y) => dy`.
 * @type {(item: Formulas) => (value?: number) => (t: number, y: number[]) => number[]}
 */
export const returningRhs = (item) => maker(item, "t, y", `return [${item.rates.join(", ")}];`);
