import {
  abs,
  add,
  and,
  chebyshevNodes,
  chebyshevTransform,
  div,
  dot,
  finite,
  getRow,
  greater,
  lazy,
  le,
  lesser,
  lt,
  mul,
  not,
  or,
  PRECISIONS,
  select,
  shifted,
  sub,
  sum,
  type Control,
  type Expr,
  type Position,
} from "@ivim/core";
import { smallestStep, type Span } from "../span.ts";

const DEGREE = 10;
const tables = lazy(() => ({ nodes: chebyshevNodes(DEGREE).map((x) => [x]), transform: chebyshevTransform(DEGREE) }));

/** A function on a piece of a step, as a Chebyshev series. */
export interface Series {
  readonly coefficients: readonly Expr[];
  /** Its exact values at the ends. */
  readonly first: Expr;
  readonly last: Expr;
  /** The most that it can differ from its first coefficient. */
  readonly swing: Expr;
  /** About how far the series is from the function. */
  readonly tail: Expr;
}

/** Where to look, in fractions of a step. */
export interface Interval {
  readonly from: Expr;
  readonly to: Expr;
  /** The narrowest piece that the time can tell apart. */
  readonly narrowest: Expr;
  /** How many pieces may be tried. */
  readonly budget: number;
}

export function narrowestPiece(span: Span, t: Expr, h: Expr): Expr {
  return greater(div(smallestStep(span, t), abs(h)), 16 * PRECISIONS[span.precision].epsilon);
}

/** What a scanner makes of a piece. */
export interface Finding {
  /** The sum of the swings, which is not finite if a value is not. */
  readonly swing: Expr;
  /** Whether the series tell all that is wanted. If not, the piece is narrowed. */
  readonly suffice: Expr;
  /** Takes the piece in. Returning true ends the scan. */
  take(from: Expr, to: Expr): Expr;
}

/** Some functions of θ, and what to do with them piece by piece. */
export interface Scanner {
  readonly count: number;
  values(theta: Expr): readonly Expr[];
  examine(seriesOf: (which: Position) => Series): Finding;
}

/** A scanner of a few functions, which sees all their series at once. */
export interface FewFunctions extends Pick<Scanner, "count" | "values"> {
  suffice(series: readonly Series[]): Expr;
  take(series: readonly Series[], from: Expr, to: Expr): Expr;
}

export const scannerOf = ({ count, values, suffice, take }: FewFunctions): Scanner => ({
  count,
  values,
  examine(seriesOf) {
    const series = Array.from({ length: count }, (_, which) => seriesOf(which));
    const swing = sum(series.map((each) => each.swing));
    return { swing, suffice: suffice(series), take: (from, to) => take(series, from, to) };
  },
});

/** Several scanners as one, so that all get equally far. */
export function together(scanners: readonly Scanner[]): Scanner {
  let count = 0;
  const firsts = scanners.map((scanner) => (count += scanner.count) - scanner.count);
  return {
    count,
    values: (theta) => scanners.flatMap((scanner) => scanner.values(theta)),
    examine(seriesOf) {
      const findings = scanners.map((scanner, j) => scanner.examine((which) => seriesOf(shifted(which, firsts[j]))));
      return {
        swing: sum(findings.map(({ swing }) => swing)),
        suffice: findings.map(({ suffice }) => suffice).reduce(and),
        take: (from, to) => findings.map(({ take }) => take(from, to)).reduce(or),
      };
    },
  };
}

function expand(k: Control, scanner: Scanner, from: Expr, to: Expr): (which: Position) => Series {
  const { nodes, transform } = tables();
  const table = k.table(nodes);
  const samples = k.array(scanner.count, DEGREE + 1);
  k.repeat(DEGREE + 1, (j) => {
    const x = table.get(j);
    scanner.values(add(mul(from, sub(1, x)), mul(to, x))).forEach((value, which) => samples.set(which, j, value));
  });
  return (which) => {
    const values = getRow(samples, which, DEGREE + 1);
    // Differences from the first value keep a constant function's series free of rounding.
    const increments = values.map((value) => sub(value, values[0]));
    const coefficients = transform.map((row, n) => k.pin(add(n === 0 ? values[0] : 0, dot(row, increments))));
    const sizes = coefficients.slice(1).map(abs);
    return { coefficients, first: values[0], last: values[DEGREE], swing: sum(sizes), tail: sum(sizes.slice(-2)) };
  };
}

/**
 * Goes through an interval in pieces that are narrow enough for a short series. A method's steps follow the state alone,
 * and a function of it can do far more within one. Gives how far it got, and whether it met a value that is not finite.
 */
export function scan(k: Control, interval: Interval, scanner: Scanner): { reached: Expr; broken: Expr } {
  const reached = k.cell(interval.from);
  const width = k.cell(greater(1, interval.narrowest));
  const floor = k.cell(interval.narrowest);
  const [growth, broken] = [k.cell(1), k.cell(0)];
  k.loop(interval.budget, () => {
    const from = reached.get();
    const to = lesser(add(from, width.get()), interval.to);
    const tried = lesser(width.get(), sub(to, from));
    const finding = scanner.examine(expand(k, scanner, from, to));
    const usable = finite(finding.swing);
    const suffice = and(usable, finding.suffice);
    const done = k.cell(0);
    k.when(
      or(suffice, le(tried, floor.get())),
      () => {
        broken.set(not(usable));
        done.set(not(usable));
        k.when(usable, () => {
          done.set(finding.take(from, to));
          reached.set(to);
        });
        // Rounding noise never comes into focus, so the floor increments under pieces that fail at it.
        floor.set(greater(mul(floor.get(), select(suffice, 0.7, 4)), interval.narrowest));
        width.set(greater(mul(tried, growth.get()), floor.get()));
        growth.set(3);
      },
      () => {
        width.set(mul(tried, 0.34));
        growth.set(1);
      },
    );
    return and(not(done.get()), lt(reached.get(), interval.to));
  });
  return { reached: reached.get(), broken: broken.get() };
}
