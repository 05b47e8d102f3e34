import {
  IvimError,
  PREDICATES,
  type Arithmetic,
  type Formulas,
  type Operator,
  type Precision,
  type ValueId,
} from "@ivim/core";
import { checkRange } from "../encoding.ts";
import { both, either } from "./bits.ts";
import { definitionOf } from "./derived.ts";
import { DF64 } from "./df64.ts";
import { F32 } from "./f32.ts";
import type { Reals } from "./reals.ts";

export const realsOf = (precision: Precision): Reals => (precision === "df64" ? DF64 : F32);

/** The operators that read the same in every precision. */
const COMMON: Partial<Record<Operator, (a: string, b: string, c: string) => string>> = {
  neg: (a) => `-${a}`,
  and: both,
  or: either,
  not: (a) => `!${a}`,
  select: (condition, a, b) => `select(${b}, ${a}, ${condition})`,
};

export const spell = (op: Operator, args: readonly string[], precision: Precision): string =>
  (COMMON[op] ?? realsOf(precision).inline[op])?.(args[0], args[1], args[2]) ?? `op_${op}(${args.join(", ")})`;

/** An f32 as a real. */
export const widened = (word: string, precision: Precision): string =>
  `Real(${word}${precision === "df64" ? ", 0.0" : ""})`;

export const defineReal = (id: ValueId, text: string): string => `let v${id}: Real = ${text};`;

/** One statement. An `"exact"` subtraction is kept from the compiler's regrouping; for `"quick"`, see {@link Reals}. */
export function printArithmetic(step: Arithmetic, precision: Precision, manner?: "exact" | "quick"): string {
  const reals = realsOf(precision);
  if (step.kind === "constant") {
    checkRange([step.value]);
    // Constants get names too: an expression of literals alone is an error if it overflows.
    return defineReal(step.id, reals.literal(step.value));
  }
  const args = step.args.map((id) => `v${id}`);
  if (manner === "exact" && step.op === "sub") return defineReal(step.id, `exactSub(${args.join(", ")})`);
  const quick = manner === "quick" ? reals.quick[step.op] : undefined;
  const text = quick?.(args[0], args[1]) ?? spell(step.op, args, precision);
  return `let v${step.id}: ${PREDICATES.has(step.op) ? "bool" : "Real"} = ${text};`;
}

/** How the leaves of formulas are read. */
export type Leaves = Record<"time" | "state" | "parameter", (index: number) => string>;

export function printSteps(steps: Formulas["body"], leaves: Leaves, precision: Precision): string {
  checkSize(steps, precision);
  const print = (step: Formulas["body"][number]): string =>
    "index" in step ? defineReal(step.id, leaves[step.kind](step.index)) : printArithmetic(step, precision);
  return steps.map(print).join("\n");
}

/** The machine operations in some steps, roughly, once every function is inlined. */
export function costOf(steps: Formulas["body"], precision: Precision): number {
  return steps.reduce((total, step) => {
    if (step.kind !== "compute") return total;
    const definition = definitionOf(step.op, precision);
    return total + (definition ? costOf(definition.body, precision) : step.op in COMMON ? 1 : realsOf(precision).cost);
  }, 0);
}

/** Compilers inline every call, and their time grows faster than the size of the result. */
const MOST_OPERATIONS = 250_000;

/** Refuses a shader that would take many minutes to compile. */
export function checkSize(steps: Formulas["body"], precision: Precision): void {
  const size = costOf(steps, precision);
  if (size <= MOST_OPERATIONS) return;
  throw new IvimError(
    "limit",
    `This problem needs a shader of about ${size} operations in ${precision}, and the limit is ${MOST_OPERATIONS}. ` +
      `Try fewer equations, a lower-order method, ${precision === "df64" ? 'precision: "f32" ' : ""}or backend: "cpu".`,
  );
}
