import {
  add,
  and,
  fold,
  le,
  mul,
  ne,
  or,
  rebuild,
  state,
  sub,
  substitute,
  TIME,
  uses,
  type Expr,
  type Operation,
} from "@ivim/core";
import { derivative } from "../algebra/derivative.ts";
import { Pool } from "../algebra/share.ts";
import { LOGIC, STEPS, timeSwitches } from "./find.ts";
import { avoids, avoidsIntegers, both, hull, ranges, type Range } from "./range.ts";

/** Where in an interval its inner switches are read. The middle is too likely to be a tie, such as the top of a wave. */
const SAMPLE = 0.381966;

/** Holds every step at its value at `time`. What is left has no jumps, and is right while those steps are steady. */
function freeze(roots: readonly Expr[], time: Expr): Expr[] {
  const results = fold<{ frozen: Expr; now: Expr }>(roots, {
    constant: (value) => ({ frozen: value, now: value }),
    leaf: (leaf) => ({ frozen: leaf, now: leaf.kind === "time" ? time : leaf }),
    operation({ op }, args) {
      const present = args.map((arg) => arg.now);
      const now = rebuild(op, present);
      const frozen = args.map((arg, k) => (op === "select" && k === 0 ? arg.now : arg.frozen));
      return { frozen: STEPS.includes(op) || LOGIC.includes(op) ? now : rebuild(op, frozen), now };
    },
  });
  return results.map(({ frozen }) => frozen);
}

/** What a switch watches: it changes where this crosses zero or, for the rounding functions, a whole number. */
function argumentOf({ op, args: [a, b] }: Operation): Expr {
  return b !== undefined ? (a === b ? 0 : sub(a, b)) : op === "round" ? add(a, 0.5) : a;
}

function holdsOver({ op, args }: Operation, range: Range): Expr {
  if (args.length === 2 || op === "sign") return avoids(range, 0);
  const isClear = avoidsIntegers(range);
  return op === "trunc" ? or(isClear, and(le(-1, range.low), le(range.high, 1))) : isClear;
}

/**
 * An expression that is 1 only if no switch changes between `from` and `to`, and otherwise 0. A tie, where an
 * argument reaches its threshold and does not pass it, is no change. A 0 proves nothing, but is exact where the switches' arguments are monotone.
 */
export function steadyBetween(switches: readonly Expr[], from: Expr, to: Expr): Expr {
  // Switches use no state, so state leaves can stand for the ends, which may themselves be written in TIME.
  const ends = [state(0), state(1)];
  const all = timeSwitches(switches) as Operation[];
  const inside = add(ends[0], mul(SAMPLE, sub(ends[1], ends[0])));
  const watched = new Pool().share(freeze(all.map(argumentOf), inside));
  const slopes = watched.map((argument) => derivative(argument, TIME));
  const bounds = ranges([...watched, ...slopes], hull(ends[0], ends[1]));
  const [first, last] = ends.map((time) => substitute(watched, { time }));

  const proofs = all.map((node, k) => {
    const byEnds = holdsOver(node, hull(first[k], last[k]));
    // An affine argument that is NaN at an end, as t/0 is at 0, has the same value everywhere else.
    if (!uses([slopes[k]], "time")) return or(byEnds, or(ne(first[k], first[k]), ne(last[k], last[k])));
    const [value, slope] = [bounds[k], bounds[all.length + k]];
    // Plain bounds are loose where the time comes up twice, as in t − sin(t). The slope then often shows monotony.
    const isMonotone = both(slope.known, avoids(slope, 0));
    return both(value.known, or(holdsOver(node, value), both(isMonotone, byEnds)));
  });
  return substitute([proofs.reduce(both, 1)], { state: [from, to] })[0];
}
