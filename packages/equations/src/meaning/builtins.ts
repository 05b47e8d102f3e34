import {
  abs,
  add,
  and,
  apply,
  eq,
  lazy,
  le,
  lt,
  mul,
  ne,
  neg,
  not,
  or,
  select,
  sqrt,
  sub,
  TIME,
  type Expr,
  type Operator,
} from "@ivim/core";
import { modulo, power, quotient } from "../algebra/simplify.ts";

/** A function that text can call. With no `arity`, it takes one argument or more. */
export interface Builtin {
  readonly arity?: number;
  build(args: readonly Expr[]): Expr;
}

const UNARY =
  "sin cos tan exp log sqrt abs sign floor ceil trunc round cbrt expm1 log1p log2 log10 " +
  "asin acos atan sinh cosh tanh asinh acosh atanh gamma";

/** The built-in functions, by name. */
export const functions = lazy((): ReadonlyMap<string, Builtin> => {
  const table = new Map<string, Builtin>();
  const pairwise = (op: Operator, args: readonly Expr[]): Expr => args.reduce((a, b) => apply(op, a, b));
  for (const op of UNARY.split(" ") as Operator[]) table.set(op, { arity: 1, build: ([a]) => apply(op, a) });
  table.set("atan2", { arity: 2, build: (args) => pairwise("atan2", args) });
  table.set("pow", { arity: 2, build: ([a, b]) => power(a, b) });
  table.set("mod", { arity: 2, build: ([a, b]) => modulo(a, b) });
  table.set("min", { build: (args) => pairwise("min", args) });
  table.set("max", { build: (args) => pairwise("max", args) });
  table.set("hypot", { build: (args) => (args.length === 1 ? abs(args[0]) : pairwise("hypot", args)) });

  table.set("ifelse", { arity: 3, build: ([condition, a, b]) => select(condition, a, b) });
  table.set("clamp", { arity: 3, build: ([a, low, high]) => apply("min", apply("max", a, low), high) });
  table.set("heav", { arity: 1, build: ([a]) => le(0, a) });

  const aliases = {
    ...{ ln: "log", sgn: "sign", Γ: "gamma", power: "pow", minimum: "min", maximum: "max" },
    ...{ where: "ifelse", clip: "clamp", pmin: "min", pmax: "max" },
    ...{ fabs: "abs", flr: "floor", ceiling: "ceil", fix: "trunc" },
  };
  for (const [name, builtin] of [...table]) if (/^a(sin|cos|tan)/.test(name)) table.set(`arc${name.slice(1)}`, builtin);
  for (const [alias, name] of Object.entries(aliases)) table.set(alias, table.get(name) as Builtin);
  return table;
});

/** `sin` for `Math.sin` or `np.sin`. */
export const unqualified = (name: string): string => name.slice(name.indexOf(".") + 1);

/** The value of `t`, `pi`, `e` or a constant such as `Math.LN2`. */
export function builtinValue(name: string): Expr | undefined {
  if (name === "t") return TIME;
  const word = unqualified(name);
  if (word === "pi" || word === "π") return Math.PI;
  if (word === "e") return Math.E;
  const member: unknown = word === name ? undefined : Reflect.get(Math, word);
  return typeof member === "number" ? member : undefined;
}

type Build = (a: Expr, b: Expr, c: Expr) => Expr;

/** What each symbol means before a value. */
export const PREFIXES: Readonly<Record<string, Build>> = { "+": (a) => a, "-": neg, "!": not, "√": sqrt };

/** What each symbol means between values. */
export const INFIXES: Readonly<Record<string, Build>> = {
  "+": add,
  "-": sub,
  "*": mul,
  "/": quotient,
  "%": modulo,
  "^": power,
  "&&": and,
  "||": or,
  "?": select,
  "<": lt,
  "<=": le,
  ">": (a, b) => lt(b, a),
  ">=": (a, b) => le(b, a),
  "==": eq,
  "!=": ne,
};
