import {
  abs,
  add,
  and,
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
} from "@ivim/core";
import { steadyBetween, timeSwitches } from "@ivim/equations";
import type { Span } from "../span.ts";

/**
 * Two expressions in `state(0)` ≤ `state(1)`, which are times, and the parameters: whether it is certain that no switch
 * in the text changes strictly between them, and whether one differs at them.
 */
export type SwitchTests = readonly [steady: Expr, changed: Expr];

/** The tests for the switches in some expressions, if they have any. */
export function switchTests(expressions: readonly Expr[]): SwitchTests | undefined {
  const switches = timeSwitches(expressions);
  if (switches.length === 0) return undefined;
  const [before, after] = [0, 1].map((end) => substitute(switches, { time: state(end) }));
  const changed = before.reduce<Expr>((any, value, k) => or(any, ne(value, after[k])), 0);
  return [steadyBetween(switches, state(0), state(1)), changed];
}

/** Those of some ascending times that lie ahead of the span's start, in the order that they are met. */
export function plannedStops(times: readonly number[], { start, direction }: Span<number>): number[] {
  const ahead = times.filter((t) => (t - start) * direction > 0);
  return direction > 0 ? ahead : ahead.reverse();
}

function spacingAt({ precision, length }: Span, t: Expr): Expr {
  const { epsilon, tiny } = PRECISIONS[precision];
  return greater(mul(epsilon, abs(t)), greater(mul(epsilon * epsilon, length), tiny * tiny));
}

/** The first time at which f is taken after a stop at `t`. */
export const justAfter = (span: Span, t: Expr): Expr => add(t, mul(4 * span.direction, spacingAt(span, t)));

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
