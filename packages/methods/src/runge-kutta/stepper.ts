import {
  abs,
  add,
  and,
  chebyshevNodes,
  errorWeights,
  finite,
  greater,
  lagrange,
  lesser,
  lt,
  mul,
  not,
  select,
  shifted,
  sub,
} from "@ivim/core";
import type { Expr, KernelVector, LoopBuilder, VectorAttempt, VectorStepper, VectorSystem } from "@ivim/core";
import { endFactor, stepError } from "./error-estimate.ts";
import type { Pair } from "./tableau.ts";

/** The mean square of an interpolant's check, above which it was seen to be over five times the tolerance. */
const DOUBTFUL = 0.005;

/** Where a step starts. */
interface Start {
  readonly t: Expr;
  readonly y: KernelVector;
  readonly slope: KernelVector;
}

export function rungeKuttaStepper(pair: Pair, k: LoopBuilder, system: VectorSystem): VectorStepper {
  const { vectors } = system;
  const last = pair.a.length - 1;
  const firstSlope = vectors.stateCell();
  const [startFactor, stopFactor] = [endFactor(pair, 0), endFactor(pair, 1)];
  const isFirst = startFactor > 1 ? k.stateCell() : undefined;

  /** The state that a row of the tableau gives. The newest slope comes in last, so the rest need not wait for it. */
  function stage(h: Expr, y: KernelVector, row: readonly number[], slopes: readonly KernelVector[]): KernelVector {
    const newest = row.length - 1;
    return vectors.combine(
      vectors.combine(y, h, row.slice(0, newest), slopes),
      mul(h, row[newest]),
      [1],
      [slopes[newest]],
    );
  }

  /** Adds the slopes of some more stages. */
  function extend({ t, y }: Start, h: Expr, { a, c }: Pick<Pair, "a" | "c">, slopes: KernelVector[]): KernelVector[] {
    a.forEach((row, i) => slopes.push(vectors.pin(system.rhs(add(t, mul(c[i], h)), stage(h, y, row, slopes)))));
    return slopes;
  }

  function advance(start: Start, h: Expr): { slopes: KernelVector[]; next: KernelVector } {
    const slopes = extend(start, h, { a: pair.a.slice(1, last), c: pair.c.slice(1, last) }, [start.slope]);
    return { slopes, next: vectors.pin(stage(h, start.y, pair.a[last], slopes)) };
  }

  /**
   * An interpolant magnifies a stiff mode that has died away, and that the step has rightly ignored. So where its check
   * is in doubt, the states inside come from short steps instead.
   */
  function checked(
    start: Start,
    h: Expr,
    next: KernelVector,
    stateAt: (theta: number) => KernelVector,
    doubt: Expr,
  ): ReturnType<VectorAttempt["dense"]> {
    const nodes = chebyshevNodes(pair.degree);
    const [table, cardinals, states] = [k.table([nodes]), lagrange(nodes), vectors.array(pair.degree)];
    vectors.assign(...states.rows.slice(1).map((state, j) => [state, stateAt(nodes[j + 1])] as const));
    k.when(lt(DOUBTFUL, doubt), () => {
      states.at(0).set(start.y);
      k.repeat(pair.degree - 1, (j) => {
        const [t, y] = [add(start.t, mul(table.get(0, j), h)), vectors.pin(states.at(j))];
        const length = mul(sub(table.get(0, shifted(j, 1)), table.get(0, j)), h);
        states.at(shifted(j, 1)).set(advance({ t, y, slope: vectors.pin(system.rhs(t, y)) }, length).next);
      });
    });
    const all = [start.y, ...states.rows.slice(1), next];
    return (theta) => all[nodes.indexOf(theta)] ?? vectors.combine(undefined, 1, cardinals(theta), all);
  }

  return {
    restart(_t, _y, slope) {
      firstSlope.set(slope);
      isFirst?.set(1);
    },
    attempt(t, h, y, reachesStop) {
      const start = { t, y, slope: firstSlope };
      const { slopes, next } = advance(start, h);
      slopes.push(vectors.pin(system.rhs(add(t, h), next)));
      const weights = errorWeights(system, y, next);
      const first = isFirst?.get() ?? 0;
      const factor = greater(select(first, startFactor, 1), select(reachesStop, stopFactor, 1));
      const error = mul(factor, stepError(pair, system, { t, h, slopes, weights }));
      return {
        next,
        // The last slope starts the next step, so it must be finite even if the estimate has no use for it.
        error: pair.error[last] ? error : select(finite(vectors.sum(slopes[last])), error, NaN),
        dense() {
          const { dense } = pair;
          if (!dense) return (theta) => advance(start, mul(theta, h)).next;
          const all = extend(start, h, dense, [...slopes]);
          const stateAt = (theta: number): KernelVector => vectors.combine(y, h, dense.weights(theta), all);
          if (!dense.check) return stateAt;
          return checked(
            start,
            h,
            next,
            stateAt,
            vectors.meanSquare(vectors.combine(undefined, h, dense.check, all), weights),
          );
        },
        accept() {
          firstSlope.set(slopes[last]);
          isFirst?.set(0);
          return undefined;
        },
        // The second step is not held to the factor of the first.
        resize:
          isFirst &&
          ((proposed, accepted) =>
            select(
              and(and(accepted, first), not(reachesStop)),
              lesser(mul(startFactor ** (1 / pair.errorOrder), proposed), greater(proposed, mul(4, abs(h)))),
              proposed,
            )),
      };
    },
  };
}
