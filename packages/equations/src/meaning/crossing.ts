import { apply, div, eq, fold, mul, neg, select, sub, type Expr } from "@ivim/core";

/** An event's text: a function with a zero there, and the way through zero that the text implies, if any. */
export interface Crossing {
  readonly when: Expr;
  readonly direction: -1 | 0 | 1;
}

/** Small, but a normal number in every precision. */
const STRICT_OFFSET = 1e-30;

/** A strict inequality still fails where its sides are equal, so there it is held just short of zero. */
const short = (difference: Expr, direction: number): Expr =>
  select(eq(difference, 0), -direction * STRICT_OFFSET, difference);

/** The a and b of a % b. */
function asRemainder(expr: Expr): [Expr, Expr] | undefined {
  const argsOf = (node: Expr | undefined, op: string): readonly Expr[] =>
    typeof node === "object" && node.op !== "leaf" && node.op === op ? node.args : [];
  const [a, whole] = argsOf(expr, "sub");
  const [b, floor] = argsOf(whole, "mul").length > 0 ? argsOf(whole, "mul") : [1, whole];
  const [quotient] = argsOf(floor, "floor");
  const divides = quotient === a || argsOf(quotient, "div")[0] === a || argsOf(quotient, "mul").includes(a);
  return quotient !== undefined && divides ? [a, b] : undefined;
}

/** Where one side meets the other. `relation` is the symbol between them, or "" if there is no right side. */
export function meeting(left: Expr, relation: string, right: Expr): Crossing {
  const direction = relation.startsWith("<") ? -1 : relation.startsWith(">") ? 1 : 0;
  const remainder = direction === 0 && asRemainder(left);
  // A remainder never passes through 0, and jumps past every other value once more than it takes it.
  if (remainder) return { when: apply("sin", mul(Math.PI, div(sub(remainder[0], right), remainder[1]))), direction };
  return {
    when: relation === "<" || relation === ">" ? short(sub(left, right), direction) : sub(left, right),
    direction,
  };
}

/** For a condition made of inequalities, something that is positive where it holds and negative where it fails. */
export function margin(condition: Expr): Expr | undefined {
  return fold<Expr | undefined>([condition], {
    constant: () => undefined,
    leaf: () => undefined,
    operation({ op, args }, [a, b]) {
      if (op === "lt") return short(sub(args[1], args[0]), 1);
      if (op === "le") return sub(args[1], args[0]);
      if (op === "not" && a !== undefined) return neg(a);
      if (a === undefined || b === undefined) return undefined;
      return op === "and" ? apply("min", a, b) : op === "or" ? apply("max", a, b) : undefined;
    },
  })[0];
}
