import { chebyshevNodes, combineRows, lagrange, type Rule } from "@ivim/core";
import { cached } from "./cache.ts";

/** A panel, cut into pieces on each of which its interpolant is one polynomial. */
export interface Pieces {
  /** The nodes of the rule at which the pieces meet, with its first and last. */
  readonly ends: readonly number[];
  readonly degree: number;
}

/** Points that are no node of any usual rule. */
const PROBES = [0.137, 0.459, 0.883];

function isPolynomial(rule: Rule, from: number, to: number, degree: number): boolean {
  const samples = chebyshevNodes(degree);
  const interpolate = lagrange(samples);
  const cardinals = (x: number): readonly number[] => rule.cardinals(from + (to - from) * x);
  const values = samples.map(cardinals);
  return PROBES.every((x) => {
    const exact = cardinals(x);
    return combineRows(interpolate(x), values).every((value, j) => Math.abs(value - exact[j]) < 1e-11);
  });
}

/** Finds whether a rule interpolates by one polynomial, or by one to each interval. If neither, gives undefined. */
export function piecesOf(rule: Rule): Pieces | undefined {
  return cached(rule, ["pieces"], () => {
    const { nodes } = rule;
    const size = nodes.length - 1;
    if (isPolynomial(rule, 0, 1, size)) return { ends: [0, size], degree: size };
    for (let degree = 1; degree <= rule.order; degree++) {
      if (nodes.slice(1).every((x, i) => isPolynomial(rule, nodes[i], x, degree))) {
        return { ends: nodes.map((_, i) => i), degree };
      }
    }
    return undefined;
  });
}
