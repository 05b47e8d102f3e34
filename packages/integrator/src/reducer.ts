import {
  abs,
  add,
  and,
  clamp,
  clenshaw,
  div,
  dot,
  eq,
  finite,
  greater,
  le,
  lt,
  mul,
  ne,
  or,
  PRECISIONS,
  select,
  sub,
  sum,
  type Cell,
  type Control,
  type Expr,
  type KernelBuilder,
} from "@ivim/core";
import type { Quantity, ReductionKind } from "./design.ts";
import type { FewFunctions, Series } from "./events/scan.ts";
import type { Ports } from "./ports.ts";
import { LIST } from "./slots.ts";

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

/** Where a series that bends downwards has its top, from −1 to 1, by Newton's method on its slope. */
function summit(k: Control, { coefficients }: Series): Expr {
  const slope = derivativeOf(coefficients);
  const bend = derivativeOf(slope);
  const x = k.cell(0);
  k.repeat(6, () => x.set(clamp(sub(x.get(), div(clenshaw(slope, x.get()), clenshaw(bend, x.get()))), -1, 1)));
  return x.get();
}

const isSum = (kind: ReductionKind): boolean => kind === "mean" || kind === "integral";
const isTime = (kind: ReductionKind): boolean => kind === "argMin" || kind === "argMax";
const signOf = (kind: ReductionKind): number => (kind === "min" || kind === "argMin" ? -1 : 1);

/** One reduction so far. */
interface Tally extends Omit<Quantity, "value"> {
  /** An integral, or a greatest value: a minimum is the maximum of the negative. */
  readonly total: Cell;
  /** The largest magnitude so far, which errors are measured against. */
  readonly scale: Cell;
  /** When the greatest value was first reached. */
  readonly time?: Cell;
}

/** Extremes, their times, integrals and averages over a run, taken from dense output as accurately as the steps. */
export class Reducer {
  readonly #ports: Ports;
  readonly #tallies: readonly Tally[];
  /** Below any value. */
  readonly #none: number;

  constructor(ports: Ports, k: KernelBuilder) {
    const { quantities, precision } = ports.design;
    this.#ports = ports;
    this.#none = precision === "f64" ? -Number.MAX_VALUE : -(PRECISIONS[precision].huge ** 2);
    this.#tallies = quantities.map(({ kind, hasWindow }) => ({
      ...{ kind, hasWindow, total: k.stateCell(), scale: k.stateCell() },
      time: isTime(kind) ? k.stateCell() : undefined,
    }));
  }

  start(t: Expr, values: readonly Expr[]): void {
    this.#tallies.forEach(({ kind, total, scale, time }, which) => {
      const counts = this.#covers(which, t);
      total.set(isSum(kind) ? 0 : select(counts, mul(signOf(kind), values[which]), this.#none));
      scale.set(select(counts, abs(values[which]), 0));
      time?.set(t);
    });
  }

  /** Takes in the pieces of a step of length `h` from `t`. Steps end where windows do. */
  scanner(t: Expr, h: Expr, rtol: Expr, values: (theta: Expr) => readonly Expr[]): FewFunctions {
    const [tallies, { k, design }] = [this.#tallies, this.#ports];
    const counts = tallies.map((_, which) => k.pin(this.#covers(which, add(t, mul(0.5, h)))));
    const suffices = (series: Series, which: number): Expr => {
      const { kind, total, scale } = tallies[which];
      const size = greater(scale.get(), add(abs(series.coefficients[0]), series.swing));
      const tolerance = mul(greater(rtol, 100 * PRECISIONS[design.precision].epsilon), size);
      const resolved = le(series.tail, tolerance);
      if (isSum(kind)) return resolved;
      const hopeless = and(
        le(add(upperBound(series), mul(4, series.tail)), total.get()),
        le(series.tail, mul(1e-3, series.swing)),
      );
      const simple = or(or(isMonotone(series), bendsOneWay(series)), le(series.swing, tolerance));
      return or(hopeless, and(resolved, simple));
    };
    const take = (series: Series, tally: Tally, from: Expr, width: Expr): void => {
      const [{ kind, total, scale }, { coefficients, first, last }] = [tally, series];
      scale.set(greater(scale.get(), greater(abs(first), abs(last))));
      if (isSum(kind)) {
        const average = dot(
          coefficients.map((_, n) => (n % 2 ? 0 : 1 / (1 - n * n))),
          coefficients,
        );
        return total.set(add(total.get(), mul(mul(width, h), average)));
      }
      const offer = (x: Expr, value: Expr): void =>
        this.#offer(tally, add(t, mul(h, add(from, mul(mul(0.5, add(x, 1)), width)))), value);
      offer(-1, first);
      offer(1, last);
      const peaks = and(and(lt(total.get(), upperBound(series)), lt(coefficients[2], 0)), bendsOneWay(series));
      k.when(peaks, () => {
        const x = summit(k, series);
        offer(x, clenshaw(coefficients, x));
      });
    };
    return {
      count: tallies.length,
      values: (theta) =>
        values(theta).map((value, which) => select(counts[which], mul(signOf(tallies[which].kind), value), 0)),
      suffice: (all) => all.map(suffices).reduce(and),
      take(all, from, to) {
        all.forEach((series, which) => k.when(counts[which], () => take(series, tallies[which], from, sub(to, from))));
        return 0;
      },
    };
  }

  /** The results of a run that has ended at `t` with these values, and whether all are sound. A window that it never got to gives NaN. */
  results(t: Expr, values: readonly Expr[]): { results: Expr[]; sound: Expr } {
    const { start } = this.#ports.span;
    const found = this.#tallies.map(({ kind, hasWindow, total, time }, which) => {
      const counts = this.#covers(which, t);
      const last = select(counts, mul(signOf(kind), values[which]), this.#none);
      const [from, to] = [start, t].map((end) => (hasWindow ? clamp(end, ...this.#window(which)) : end));
      if (kind === "integral") return { value: total.get(), exists: 1, check: total.get() };
      if (kind === "mean") {
        const value = select(eq(from, to), last, div(total.get(), sub(to, from)));
        return { value, exists: or(counts, ne(from, to)), check: value };
      }
      const best = greater(total.get(), last);
      const value = time ? select(lt(total.get(), last), t, time.get()) : mul(signOf(kind), best);
      return { value, exists: or(counts, ne(from, to)), check: best };
    });
    return {
      results: found.map(({ value, exists }) => select(exists, value, NaN)),
      sound: finite(sum(found.map(({ check, exists }) => select(exists, check, 0)))),
    };
  }

  #offer({ total, time }: Tally, at: Expr, value: Expr): void {
    time?.set(select(lt(total.get(), value), at, time.get()));
    total.set(greater(total.get(), value));
  }

  #window(which: number): [Expr, Expr] {
    const windows = this.#ports.list(LIST.windows);
    return [windows.at(0, 2 * which), windows.at(0, 2 * which + 1)];
  }

  #covers(which: number, t: Expr): Expr {
    return this.#tallies[which].hasWindow ? eq(clamp(t, ...this.#window(which)), t) : 1;
  }
}
