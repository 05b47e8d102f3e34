import { fold, neg, sum, type Expr, type Operation } from "@ivim/core";
import type { IsDiscrete } from "./variation.ts";

/** A denominator such as K + y. Its pole is as narrow as K is small, and a step that is longer can miss it altogether. */
export interface Pole {
  readonly denominator: Expr;
  readonly width: Expr;
}

/** Looking at more would take longer to compile than it is likely to be worth. */
const MOST_POLES = 256;

interface Split {
  /** The terms that do not change under way. */
  readonly fixed: readonly Expr[];
  readonly moves: boolean;
  /** Whether it cannot be negative, as a square cannot. */
  readonly isSquare: boolean;
}

const isPositive = ({ op, args }: Operation, parts: readonly Split[]): boolean =>
  (op === "mul" && args[0] === args[1]) ||
  op === "abs" ||
  op === "exp" ||
  op === "sqrt" ||
  op === "cosh" ||
  ((op === "add" || op === "mul") && parts.every(({ isSquare }) => isSquare));

/** The denominators of some rates that are a constant plus something that follows the state. */
export function polesOf(rates: readonly Expr[], isDiscrete: IsDiscrete): Pole[] {
  const poles = new Map<Expr, Pole>();
  fold<Split>(rates, {
    constant: (value) => ({ fixed: [value], moves: false, isSquare: value >= 0 }),
    leaf(leaf) {
      const moves = leaf.kind === "state" && !isDiscrete(leaf.index);
      return { fixed: moves || leaf.kind === "time" ? [] : [leaf], moves, isSquare: false };
    },
    operation(node, parts) {
      const [{ op, args }, [a, b]] = [node, parts];
      if (op === "div" && b.moves && b.fixed.length > 0 && !b.isSquare)
        poles.set(args[1], { denominator: args[1], width: sum(b.fixed) });
      const [moves, isSquare] = [parts.some((part) => part.moves), isPositive(node, parts)];
      if (parts.every((part, k) => part.fixed[0] === args[k])) return { fixed: [node], moves, isSquare };
      const terms = op === "add" ? [...a.fixed, ...b.fixed] : op === "sub" ? [...a.fixed, ...b.fixed.map(neg)] : [];
      return { fixed: terms.length > 1 ? [sum(terms)] : terms, moves, isSquare };
    },
  });
  return [...poles.values()].slice(0, MOST_POLES);
}
