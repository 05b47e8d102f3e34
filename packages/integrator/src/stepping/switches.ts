import {
  abs,
  add,
  and,
  apply,
  clamp,
  div,
  eq,
  greater,
  le,
  lesser,
  lt,
  mul,
  ne,
  not,
  or,
  PRECISIONS,
  select,
  state,
  sub,
  substitute,
  type Control,
  type Expr,
  type Precision,
  type Problem,
} from "@ivim/core";
import { steadyBetween, timeSwitches } from "@ivim/equations";
import type { Span } from "../span.ts";

/**
 * Two expressions in `state(0)` ≤ `state(1)`, which are times, and the parameters: whether it is certain that no switch
 * in the text changes strictly between them, and whether one differs at them.
 */
export type SwitchTests = readonly [steady: Expr, changed: Expr];

/** Where a solve must tread carefully in time. */
export interface Jumps {
  readonly tests?: SwitchTests;
  /** Whether there are any breakpoints or switches. */
  readonly any: boolean;
}

/** The jumps of a problem's text, its events' included, and of some more expressions that will be watched. */
export function findJumps({ model, events, breakpoints }: Problem, watched: readonly unknown[]): Jumps {
  const texts = [...(model.kind === "text" ? model.rates : []), ...events.map(({ when }) => when), ...watched];
  const switches = timeSwitches(texts.filter((text) => typeof text !== "function") as Expr[]);
  if (switches.length === 0) return { any: breakpoints.length > 0 };
  const [before, after] = [0, 1].map((end) => substitute(switches, { time: state(end) }));
  const changed = before.reduce<Expr>((any, value, k) => or(any, ne(value, after[k])), 0);
  return { tests: [steadyBetween(switches, state(0), state(1)), changed], any: true };
}

/** The user's breakpoints inside the span, in the order that they are met, and then its end. */
export function plannedStops({ breakpoints }: Problem, { start, end, direction }: Span<number>): number[] {
  const inside = breakpoints.filter((t) => (t - start) * direction > 0 && (end - t) * direction > 0);
  return [...(direction > 0 ? inside : inside.reverse()), end];
}

function spacingAt({ precision, length }: Span, t: Expr): Expr {
  const { epsilon, tiny } = PRECISIONS[precision];
  return greater(mul(epsilon, abs(t)), greater(mul(epsilon * epsilon, length), tiny * tiny));
}

/** The times at which f may be taken between two stops: a few roundings inside, so each side of a jump sees its own value. */
export function insideOf(span: Span, from: Expr, to: Expr): [low: Expr, high: Expr] {
  const [early, late] = span.direction > 0 ? [from, to] : [to, from];
  const middle = mul(0.5, add(early, late));
  return [
    lesser(add(early, mul(4, spacingAt(span, early))), middle),
    greater(sub(late, mul(4, spacingAt(span, late))), middle),
  ];
}

/**
 * Finds the first change of a switch between `from` and `limit`, by interval arithmetic, so that no pulse is too
 * narrow. Gives the times on either side of it. With no change, both are how far it looked, which is usually `limit`.
 */
export function nextSwitch(
  k: Control,
  span: Span,
  from: Expr,
  limit: Expr,
  test: (early: Expr, late: Expr) => readonly Expr[],
): [before: Expr, after: Expr] {
  const { direction } = span;
  const [near, far] = direction > 0 ? insideOf(span, from, limit) : insideOf(span, from, limit).reverse();
  const [reached, beyond, width] = [near, near, abs(sub(far, near))].map((value) => k.cell(value));
  const [slack, growth, found] = [1, 1, 0].map((value) => k.cell(value));
  k.loop(600, () => {
    const a = reached.get();
    const b = select(lt(width.get(), abs(sub(far, a))), add(a, mul(direction, width.get())), far);
    const tried = lesser(abs(sub(b, a)), width.get());
    const [steady, changed] = direction > 0 ? test(a, b) : test(b, a);
    const spacing = spacingAt(span, a);
    // Some switches can never be proved steady, such as t − t > 0. The slack grows until they are let through.
    const passes = and(not(changed), or(steady, le(tried, mul(slack.get(), spacing))));
    found.set(and(changed, le(tried, spacing)));
    reached.set(select(passes, b, a));
    beyond.set(select(or(passes, found.get()), b, a));
    width.set(greater(mul(tried, select(passes, growth.get(), 0.5)), spacing));
    growth.set(select(passes, 2, 1));
    slack.set(select(passes, greater(mul(slack.get(), select(steady, 0.5, 2)), 1), slack.get()));
    return and(not(found.get()), ne(reached.get(), far));
  });
  const through = le(abs(sub(far, near)), abs(sub(reached.get(), near)));
  return [select(through, limit, reached.get()), select(through, limit, beyond.get())];
}

/** Whether a number has at most 14 significant digits, and 22 decimals. */
function isRound(x: Expr): Expr {
  let decimals = clamp(apply("floor", mul(sub(45, apply("exponent", x)), Math.log10(2))), 0, 22);
  let scale: Expr = 1;
  // These powers of ten and their products are exact, which those of `pow` need not be.
  for (const power of [16, 8, 4, 2, 1]) {
    const fits = le(power, decimals);
    [scale, decimals] = [mul(scale, select(fits, Number(`1e${power}`), 1)), sub(decimals, select(fits, power, 0))];
  }
  return eq(div(apply("floor", add(mul(x, scale), 0.5)), scale), x);
}

/** Of the two neighbouring times around a switch, the one with fewer digits is the one that the user wrote. */
export const rounderOf = (before: Expr, after: Expr, precision: Precision): Expr =>
  precision === "f64" ? select(and(isRound(before), not(isRound(after))), before, after) : after;
