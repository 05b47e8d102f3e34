// Generated reaction networks as cases. They have no closed form, so peers/external.mjs computes their references.
import { networkProblem, rateLaws, reactionNetwork, withoutCatalysts } from "./reaction-network.mjs";

/** @import { NetworkCase, SparseColumn } from "../types.ts" */
/** @import { Network } from "./reaction-network.mjs" */

const SAVED_STATES = 20;

/**
 * The exact Jacobian, by columns. Each holds its diagonal, even where that is zero, so CVODE never has to make room.
 * @param {Network} network
 * @returns {SparseColumn[]}
 */
function sparseJacobian({ initial, reactions }) {
  const columns = initial.map((_, k) => new Map([[k, ""]]));
  /** @type {(constant: string, consumed: number[], made: number[]) => void} */
  function differentiate(constant, consumed, made) {
    for (const [place, species] of consumed.entries()) {
      const slope = [constant, ...consumed.toSpliced(place, 1).map((k) => `y${k}`)].join("*");
      const column = columns[species];
      for (const row of withoutCatalysts(consumed, made)) column.set(row, `${column.get(row) ?? ""} - ${slope}`);
      for (const row of withoutCatalysts(made, consumed)) column.set(row, `${column.get(row) ?? ""} + ${slope}`);
    }
  }
  for (const [r, { reactants, products, backward }] of reactions.entries()) {
    differentiate(`kf${r}`, reactants, products);
    if (backward > 0) differentiate(`kb${r}`, products, reactants);
  }
  return columns.map((column) =>
    [...column].sort(([a], [b]) => a - b).map(([row, sum]) => ({ row, formula: sum.trim() || "0" })),
  );
}

/** @type {(size: number) => NetworkCase} */
export function networkCase(size) {
  const network = reactionNetwork({ size });
  const problem = networkProblem(network);
  const { fluxes, rates } = rateLaws(network);
  return {
    name: `${size} variables`,
    problem,
    saveAt: Array.from({ length: SAVED_STATES }, (_, k) => (problem.span[1] * (k + 1)) / SAVED_STATES),
    helpers: fluxes,
    rates,
    sparseJacobian: sparseJacobian(network),
    reference: [],
    floor: 1e-3,
    levels: [1e-4, 1e-5, 1e-6],
  };
}
