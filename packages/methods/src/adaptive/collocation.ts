import { combineRows, integralsTo, lagrange, type Expr, type Rule } from "@ivim/core";
import { diagonalise, invert, type Modes } from "./diagonalise.ts";

/** A place where the polynomial's slope is compared with f. */
interface Probe {
  readonly theta: number;
  readonly share: number;
  /** Weights on the increments at the nodes, for the increment there. */
  readonly increment: readonly number[];
  /** Weights on the slope rows, for h times the slope there. */
  readonly slope: readonly number[];
}

/** The equations of one window. The unknowns are the increments u(t_i) − y at the nodes after the first. */
export interface Collocation extends Modes {
  readonly nodes: readonly number[];
  readonly errorOrder: number;
  /** Weights on the slope rows, for h times the slope at each node. Without a memory, those rows are the increments. */
  readonly slopes: readonly (readonly number[])[];
  readonly probes: readonly Probe[];
  /** Weights on the increments at the nodes, for the increment at θ. */
  incrementAt(theta: Expr): Expr[];
}

/** The left end is left out of the quadrature, whatever the basis: that is what damps stiff components. */
export function collocationOf(rule: Rule): Collocation {
  const nodes = rule.nodes.slice(1);
  const [throughAll, throughRest] = [lagrange(rule.nodes), lagrange(nodes)];
  const differentiation = invert(integralsTo(nodes, throughRest, nodes.length - 1));
  const probe = (theta: number, share: number): Probe => ({
    theta,
    share,
    increment: throughAll(theta).slice(1),
    slope: combineRows(throughRest(theta), differentiation),
  });
  const gaps = nodes.map((node, i) => node - rule.nodes[i]);
  const widest = gaps.lastIndexOf(Math.max(...gaps));
  return {
    ...diagonalise(nodes),
    nodes,
    errorOrder: nodes.length + 1,
    slopes: differentiation,
    // The start shows what happens before the first node. The widest gap shows how well stiff components are
    // interpolated, which the nodes cannot: there they are right however long the window is.
    probes: [probe(0, 0.25), probe(nodes[widest] - gaps[widest] / 2, 1)],
    incrementAt: (theta) => throughAll(theta).slice(1),
  };
}
