import {
  add,
  and,
  apply,
  clamp,
  div,
  eq,
  fold,
  greater,
  le,
  lesser,
  lt,
  mul,
  neg,
  or,
  select,
  square,
  sub,
  type Expr,
  type Operation,
  type Operator,
} from "@ivim/core";

/** Bounds on a value over an interval of time. They mean nothing where `known` is 0, as near a pole. */
export interface Range {
  readonly low: Expr;
  readonly high: Expr;
  readonly known: Expr;
}

/** `and` for values that are 0 or 1, which drops a literal 1. */
export const both = (a: Expr, b: Expr): Expr => (a === 1 ? b : b === 1 ? a : and(a, b));

const between = (low: Expr, high: Expr, known: Expr = 1): Range => ({ low, high, known });
const point = (value: Expr): Range => between(value, value);
const isPoint = ({ low, high }: Range): boolean => Object.is(low, high);

/** The smallest range that holds two values. */
export const hull = (a: Expr, b: Expr, known: Expr = 1): Range =>
  a === b ? between(a, a, known) : between(apply("min", a, b), apply("max", a, b), known);

/** Whether a range stays on one side of a level. It may touch it. */
export const avoids = ({ low, high }: Range, level: Expr): Expr => or(le(level, low), le(high, level));

/** Whether a range has no whole number strictly inside it. */
export const avoidsIntegers = ({ low, high }: Range): Expr => le(high, add(apply("floor", low), 1));

const excludesZero = ({ low, high }: Range): Expr => or(lt(0, low), lt(high, 0));
const magnitude = ({ low, high }: Range): Range =>
  between(greater(greater(low, neg(high)), 0), greater(neg(low), high));
const increasing = (op: Operator, a: Range): Range => between(apply(op, a.low), apply(op, a.high));

/** The range of a function that is monotone in each argument. */
function corners(f: (a: Expr, b: Expr) => Expr, a: Range, b: Range, known: Expr = 1): Range {
  if (isPoint(a) || isPoint(b)) return hull(f(a.low, b.low), f(a.high, b.high), known);
  const [first, second] = [a.low, a.high].map((end) => hull(f(end, b.low), f(end, b.high)));
  return between(apply("min", first.low, second.low), apply("max", first.high, second.high), known);
}

/** Whether `phase + k · period` lies in a range, for some whole k. */
function meets({ low, high }: Range, phase: number, period: number): Expr {
  return le(apply("ceil", div(sub(low, phase), period)), div(sub(high, phase), period));
}

function wave(op: "sin" | "cos", a: Range): Range {
  const crest = op === "sin" ? Math.PI / 2 : 0;
  const ends = hull(apply(op, a.low), apply(op, a.high));
  const reaches = (phase: number): Expr => meets(a, phase, 2 * Math.PI);
  return between(select(reaches(crest + Math.PI), -1, ends.low), select(reaches(crest), 1, ends.high));
}

/** A monotone function with a domain. Wholly outside that it is NaN throughout, so nothing changes there either. */
function restricted(op: Operator, a: Range, least: number, most?: number): Range {
  const inside = (x: Expr): Expr => apply(op, most === undefined ? greater(x, least) : clamp(x, least, most));
  return hull(inside(a.low), inside(a.high), both(avoids(a, least), most === undefined ? 1 : avoids(a, most)));
}

function powerRange(base: Range, exponent: Range): Range {
  const pow = (a: Expr, b: Expr): Expr => apply("pow", a, b);
  if (!isPoint(exponent)) return corners(pow, base, exponent, le(0, base.low));
  const n = exponent.low;
  const isWhole = eq(apply("floor", n), n);
  const end = (x: Expr): Expr => pow(select(isWhole, x, greater(x, 0)), n);
  const ends = hull(end(base.low), end(base.high));
  const isOneSided = avoids(base, 0);
  const known = select(lt(n, 0), excludesZero(base), or(isOneSided, isWhole));
  return between(select(isOneSided, ends.low, lesser(ends.low, 0)), ends.high, known);
}

/** Where Γ has its minimum on the positive numbers. */
const GAMMA_TROUGH = 1.46163214496836;

function gammaRange(a: Range): Range {
  const ends = hull(apply("gamma", a.low), apply("gamma", a.high));
  const positiveLow = select(avoids(a, GAMMA_TROUGH), ends.low, apply("gamma", GAMMA_TROUGH));
  // Between two poles |Γ| has one minimum, where digamma changes sign. Short of that, it is monotone.
  const isMonotone = both(avoidsIntegers(a), avoids(increasing("digamma", a), 0));
  const isPositive = lt(0, a.low);
  return between(select(isPositive, positiveLow, ends.low), ends.high, or(isPositive, isMonotone));
}

/** The range of the arm that a condition takes throughout, or else of both arms. */
function selection([condition, a, b]: readonly Range[]): Range {
  const pick = (part: keyof Range, merge: Operator): Expr => {
    if (isPoint(condition)) return select(condition.low, a[part], b[part]);
    const otherwise = select(or(condition.low, condition.high), apply(merge, a[part], b[part]), b[part]);
    return select(excludesZero(condition), a[part], otherwise);
  };
  return between(pick("low", "min"), pick("high", "max"), both(condition.known, pick("known", "min")));
}

function operationRange({ op, args }: Operation, [a, b]: readonly Range[]): Range {
  switch (op) {
    case "add":
      return between(add(a.low, b.low), add(a.high, b.high));
    case "sub":
      return between(sub(a.low, b.high), sub(a.high, b.low));
    case "neg":
      return between(neg(a.high), neg(a.low));
    case "mul": {
      if (args[0] !== args[1]) return corners(mul, a, b);
      const { low, high } = magnitude(a);
      return between(square(low), square(high));
    }
    case "div":
      return corners(div, a, b, isPoint(b) ? 1 : excludesZero(b));
    case "pow":
      return powerRange(a, b);
    case "abs":
      return magnitude(a);
    case "min":
    case "max":
    case "lesser":
    case "greater":
      return between(apply(op, a.low, b.low), apply(op, a.high, b.high));
    case "lt":
      return between(lt(a.high, b.low), lt(a.low, b.high));
    case "hypot":
      return corners((x, y) => apply(op, x, y), magnitude(a), magnitude(b));
    case "atan2":
      return corners((y, x) => apply(op, y, x), a, b, or(lt(0, b.low), excludesZero(a)));
    case "sin":
    case "cos":
      return wave(op, a);
    case "tan":
      return { ...increasing(op, a), known: eq(meets(a, Math.PI / 2, Math.PI), 0) };
    case "cosh":
      return increasing(op, magnitude(a));
    case "sqrt":
    case "log":
    case "log2":
    case "log10":
      return restricted(op, a, 0);
    case "log1p":
      return restricted(op, a, -1);
    case "acosh":
      return restricted(op, a, 1);
    case "asin":
    case "acos":
    case "atanh":
      return restricted(op, a, -1, 1);
    case "gamma":
      return gammaRange(a);
    case "digamma":
      return { ...increasing(op, a), known: or(lt(0, a.low), avoidsIntegers(a)) };
    case "sign":
    case "exp":
    case "expm1":
    case "cbrt":
    case "atan":
    case "sinh":
    case "tanh":
    case "asinh":
      return increasing(op, a);
    default:
      return between(0, 0, 0);
  }
}

/** Bounds on expressions that have no jumps, by interval arithmetic, as the time covers `times`. */
export function ranges(roots: readonly Expr[], times: Range): Range[] {
  return fold<Range>(roots, {
    constant: point,
    leaf: (leaf) => (leaf.kind === "time" ? times : point(leaf)),
    operation(node, args) {
      if (args.every((arg, k) => isPoint(arg) && Object.is(arg.low, node.args[k]))) return point(node);
      if (node.op === "select") return selection(args);
      const range = operationRange(node, args);
      return { ...range, known: args.reduce((known, arg) => both(known, arg.known), range.known) };
    },
  });
}
