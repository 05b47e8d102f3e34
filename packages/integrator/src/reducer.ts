import {
  abs,
  add,
  and,
  clamp,
  clenshaw,
  div,
  dot,
  eq,
  greater,
  le,
  lt,
  mul,
  neg,
  or,
  PRECISIONS,
  select,
  sub,
  type Cell,
  type Control,
  type Expr,
  type KernelBuilder,
  type Precision,
} from "@ivim/core";
import type { ReductionKind } from "./design.ts";
import type { FewFunctions, Series } from "./events/scan.ts";

/** The Chebyshev coefficients of a series' derivative. */
function derivativeOf(coefficients: readonly Expr[]): Expr[] {
  const result: Expr[] = [];
  for (let n = coefficients.length - 1; n > 0; n--)
    result[n - 1] = add(result[n + 1] ?? 0, mul(2 * n, coefficients[n]));
  return result.with(0, mul(0.5, result[0]));
}

/** Whether the derivative of this order keeps its sign. `bound(n)` is the most that it can be for T_n. */
function keepsSign({ coefficients }: Series, order: number, bound: (n: number) => number): Expr {
  const higher = coefficients.slice(order + 1).map(abs);
  return lt(
    dot(
      higher.map((_, k) => bound(order + 1 + k)),
      higher,
    ),
    mul(bound(order), abs(coefficients[order])),
  );
}

const isMonotone = (series: Series): Expr => keepsSign(series, 1, (n) => n * n);
const bendsOneWay = (series: Series): Expr => keepsSign(series, 2, (n) => (n * n * (n * n - 1)) / 3);
const upperBound = ({ coefficients, swing }: Series): Expr => add(coefficients[0], swing);

/** The top of a series that bends downwards, by Newton's method on its slope. */
function summit(k: Control, { coefficients }: Series): Expr {
  const slope = derivativeOf(coefficients);
  const bend = derivativeOf(slope);
  const x = k.cell(0);
  k.repeat(6, () => x.set(clamp(sub(x.get(), div(clenshaw(slope, x.get()), clenshaw(bend, x.get()))), -1, 1)));
  return clenshaw(coefficients, x.get());
}

/** Minima, maxima and time averages over a run, taken from dense output as accurately as the steps. */
export class Reducer {
  readonly #k: Control;
  readonly #kinds: readonly ReductionKind[];
  readonly #precision: Precision;
  /** An integral, or a greatest value: a minimum is the maximum of the negative. */
  readonly #totals: Cell[];
  /** The largest magnitude so far, which errors are measured against. */
  readonly #scales: Cell[];

  constructor(k: KernelBuilder, kinds: readonly ReductionKind[], precision: Precision) {
    this.#k = k;
    this.#kinds = kinds;
    this.#precision = precision;
    this.#totals = kinds.map(() => k.stateCell());
    this.#scales = kinds.map(() => k.stateCell());
  }

  start(values: readonly Expr[]): void {
    this.#oriented(values).forEach((value, which) => {
      this.#totals[which].set(this.#kinds[which] === "mean" ? 0 : value);
      this.#scales[which].set(abs(value));
    });
  }

  /** Takes in the pieces of a step of length `h`. */
  scanner(h: Expr, rtol: Expr, values: (theta: Expr) => readonly Expr[]): FewFunctions {
    const k = this.#k;
    const scaleWith = (series: Series, which: number): Expr =>
      greater(this.#scales[which].get(), add(abs(series.coefficients[0]), series.swing));
    const suffices = (series: Series, which: number): Expr => {
      const tolerance = mul(greater(rtol, 100 * PRECISIONS[this.#precision].epsilon), scaleWith(series, which));
      const resolved = le(series.tail, tolerance);
      if (this.#kinds[which] === "mean") return resolved;
      const best = this.#totals[which].get();
      const hopeless = and(
        le(add(upperBound(series), mul(4, series.tail)), best),
        le(series.tail, mul(1e-3, series.swing)),
      );
      const simple = or(or(isMonotone(series), bendsOneWay(series)), le(series.swing, tolerance));
      return or(hopeless, and(resolved, simple));
    };
    const take = (series: Series, which: number, width: Expr): void => {
      const [total, { coefficients, first, last }] = [this.#totals[which], series];
      this.#scales[which].set(greater(this.#scales[which].get(), greater(abs(first), abs(last))));
      if (this.#kinds[which] === "mean") {
        const average = dot(
          coefficients.map((_, n) => (n % 2 ? 0 : 1 / (1 - n * n))),
          coefficients,
        );
        return total.set(add(total.get(), mul(mul(width, h), average)));
      }
      total.set(greater(total.get(), greater(first, last)));
      const peaks = and(and(lt(total.get(), upperBound(series)), lt(coefficients[2], 0)), bendsOneWay(series));
      k.when(peaks, () => total.set(greater(total.get(), summit(k, series))));
    };
    return {
      count: this.#kinds.length,
      values: (theta) => this.#oriented(values(theta)),
      suffice: (all) => all.map(suffices).reduce(and),
      take(all, from, to) {
        all.forEach((series, which) => take(series, which, sub(to, from)));
        return 0;
      },
    };
  }

  /** The results, after a run over `elapsed` time that ended with the quantities at `values`. */
  results(elapsed: Expr, values: readonly Expr[]): Expr[] {
    const last = this.#oriented(values);
    return this.#oriented(
      this.#totals.map((total, which) =>
        this.#kinds[which] === "mean"
          ? select(eq(elapsed, 0), last[which], div(total.get(), elapsed))
          : greater(last[which], total.get()),
      ),
    );
  }

  #oriented(values: readonly Expr[]): Expr[] {
    return values.map((value, which) => (this.#kinds[which] === "min" ? neg(value) : value));
  }
}
