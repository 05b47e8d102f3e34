import { fold, rebuild, uniform } from "@ivim/core";
import type { Caputo, Expr, KernelVector, LoopBuilder, Position, VectorSystem } from "@ivim/core";
import { strengthOf, weigh, weightsOf, type Exponentials } from "./exponentials.ts";

/** What follows from each variable's order. Orders that depend on parameters are worked out once a run. */
export interface Orders {
  start(): void;
  readonly values: KernelVector;
  /** sin(π · order), which is 0 for an ordinary equation. */
  readonly strengths: KernelVector;
  /** The weights of one exponential. */
  weights(term: Position): KernelVector;
}

export function ordersOf(exponentials: Exponentials, k: LoopBuilder, system: VectorSystem): Orders {
  const { vectors } = system;
  const { orders } = system.problem.caputo as Caputo;
  const terms = exponentials.rates.length;
  const kinds = [...new Set(orders)];
  const numbers = new Map(kinds.map((order, kind) => [order, kind]));
  const kindOf = k.indices(Int32Array.from(orders, (order) => numbers.get(order) as number));
  /** A row for each distinct order: its weights, and then itself and its strength. */
  const varying = kinds.some((order) => typeof order !== "number") ? k.stateArray(kinds.length, terms + 2) : undefined;
  const table =
    varying ??
    k.table(
      (kinds as number[]).map((order) => [...weightsOf(exponentials, order), order, strengthOf(order) as number]),
    );
  // A loop over memory cannot look each variable's row up, so it gets copies.
  const copies = k.unrolls || kinds.length === 1 ? undefined : vectors.stateArray(terms + 2);
  const column = (place: Position): KernelVector =>
    copies?.at(place) ??
    (kinds.length === 1 ? uniform(table.get(0, place)) : { entry: (v) => table.get(kindOf.at(v), place) });

  return {
    start() {
      const ofRun = fold<Expr>(kinds, {
        constant: (value) => value,
        leaf: ({ index }) => system.parameter(index),
        operation: ({ op }, args) => rebuild(op, args),
      });
      ofRun.forEach((order, kind) => {
        if (!varying) return;
        weigh(k, exponentials, order, (term, weight) => varying.set(kind, term, weight));
        [order, strengthOf(order)].forEach((value, j) => varying.set(kind, terms + j, value));
      });
      if (!copies) return;
      k.range(0, vectors.size, (v) => {
        const kind = kindOf.at(v);
        k.repeat(terms + 2, (place) => copies.at(place).setEntry(v, table.get(kind, place)));
      });
    },
    values: { entry: (v) => column(terms).entry(v) },
    strengths: { entry: (v) => column(terms + 1).entry(v) },
    weights: column,
  };
}
