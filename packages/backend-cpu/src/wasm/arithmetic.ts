import type { Arithmetic, Formulas, Operator } from "@ivim/core";
import { anyOf, call, get, pair, set, times, when, type Code } from "./code.ts";
import { expansionOf, shouldExpand } from "./expansions.ts";
import { blend, inOrder, multiplyAdd } from "./features.ts";
import type { ModuleWriter } from "./module.ts";
import type { Routine } from "./routine.ts";

/** A real or a flag in every lane. */
export interface Value {
  /** Code with no side effects, for each vector; or just one, if the value is the same in all lanes. */
  readonly parts: readonly Code[];
  readonly uniform: boolean;
  /** Locals that are free again once the value has been used. */
  readonly lent?: readonly number[];
  /** For a product that waits to be used, in case that is in a sum. */
  readonly factors?: readonly Value[];
}

/** The code for one vector of a value. */
export const partOf = (value: Value, vector: number): Code => value.parts[value.uniform ? 0 : vector];

/** Adding this to a small whole number leaves that number in the low bits. */
export const TO_LOW_BITS = 2 ** 52;

/** A function with this many locals is already slow to compile, and gets no more expansions. */
const CROWDED = 6000;

type Instruction = (...operands: Code[]) => Code;

/** Writes arithmetic on several vectors at once. They are independent, which hides the latency of each. */
export class Lanes {
  readonly module: ModuleWriter;
  readonly routine: Routine;
  readonly vectors: number;
  readonly #spare: number[] = [];

  constructor(module: ModuleWriter, routine: Routine, vectors: number) {
    this.module = module;
    this.routine = routine;
    this.vectors = vectors;
  }

  /** A constant takes one instruction to load, where `v128.const` takes three or four. */
  constant(value: number): Code {
    return pair.loadBoth(this.module.constant(value));
  }

  /** Evaluates code here and now, and holds the result in locals. `once` says that it has one use, in this block. */
  hold(part: (vector: number) => Code, uniform = false, once = false): Value {
    const isLent = once && !this.routine.recycles;
    const locals = [];
    const parts = [];
    for (let vector = 0; vector < (uniform ? 1 : this.vectors); vector++) {
      const local = (isLent ? this.#spare.pop() : undefined) ?? this.routine.local();
      this.routine.emit(set(local, part(vector)));
      locals.push(local);
      parts.push(get(local));
    }
    return { parts, uniform, lent: isLent ? locals : undefined };
  }

  /** The same value, fit to be used many times. */
  settle({ parts, uniform, factors }: Value): Value {
    return factors ? this.hold((vector) => parts[vector], uniform) : { parts, uniform };
  }

  /** One step of arithmetic, on the values so far. */
  step(step: Arithmetic, values: readonly Value[], once: boolean): Value {
    if (step.kind === "constant") return this.hold(() => this.constant(step.value), true, once);
    const { op } = step;
    const args = step.args.map((id) => values[id]);
    if (op === "mul" && once && !args[0].factors && !args[1].factors) return this.#combine(pair.mul, args);
    const product = op === "add" ? args.findLastIndex((arg) => arg.factors) : -1;
    if (product >= 0) return this.#apply(multiplyAdd, [...(args[product].factors ?? []), args[1 - product]], once);
    const instruction = this.#instruction(op);
    return instruction ? this.#apply(instruction, args, once) : this.#function(op, args);
  }

  /** The results of formulas. `leaf` gives their time, state and parameters. */
  formulas({ body, results }: Formulas, leaf: (kind: string, index: number) => Value): Value[] {
    const uses: number[] = [];
    for (const step of body) if (step.kind === "compute") for (const id of step.args) uses[id] = (uses[id] ?? 0) + 1;
    for (const id of results) uses[id] = Infinity;
    const values: Value[] = [];
    for (const step of body) {
      values[step.id] = "index" in step ? leaf(step.kind, step.index) : this.step(step, values, uses[step.id] === 1);
    }
    return results.map((id) => values[id]);
  }

  protected expands(op: Operator, uniform: boolean): boolean {
    return this.routine.localCount <= CROWDED && shouldExpand(op, uniform);
  }

  #instruction(op: Operator): Instruction | undefined {
    switch (op) {
      case "select":
        return blend;
      case "finite":
        return (x) => pair.lt(pair.abs(x), this.constant(Infinity));
      case "pow2":
        return (n) => pair.shiftLeft(pair.add(n, this.constant(TO_LOW_BITS + 1023)), 52);
      case "exponent":
        return (x) => {
          const biased = pair.or(pair.shiftRight(pair.abs(x), 52), this.constant(TO_LOW_BITS));
          return pair.sub(biased, this.constant(TO_LOW_BITS + 1023));
        };
      default:
        return (pair as Partial<Record<Operator, Instruction>>)[op];
    }
  }

  /** An instruction on its arguments, not yet computed. */
  #combine(instruction: Instruction, factors: readonly Value[]): Value {
    const uniform = factors.every((arg) => arg.uniform);
    const parts = times(uniform ? 1 : this.vectors, (k) => instruction(...factors.map((arg) => partOf(arg, k))));
    return { parts, uniform, factors };
  }

  #apply(instruction: Instruction, args: readonly Value[], once: boolean): Value {
    const { parts, uniform } = this.#combine(instruction, args);
    const value = this.hold((vector) => parts[vector], uniform, once);
    this.routine.emit(value.parts.map(inOrder));
    args.forEach(this.#release);
    return value;
  }

  readonly #release = ({ lent, factors }: Value): void => {
    if (lent) this.#spare.push(...lent);
    factors?.forEach(this.#release);
  };

  /** An operator that has no instruction. */
  #function(op: Operator, given: readonly Value[]): Value {
    const args = given.map((arg) => this.settle(arg));
    const uniform = args.every((arg) => arg.uniform);
    const onHost = (vector: number): Code => {
      const inLane = (lane: number): Code =>
        call(this.module.imported(op), ...args.map((arg) => pair.lane(partOf(arg, vector), lane)));
      return uniform ? pair.both(inLane(0)) : pair.withHigh(pair.both(inLane(0)), inLane(1));
    };
    if (!this.expands(op, uniform)) return this.hold(onHost, uniform);

    const [value, margin] = this.formulas(expansionOf(op), (_, index) => args[index]);
    if (!margin) return value;
    // The host takes over in the lanes that are out of the expansion's range, if there are any.
    const beyond = value.parts.map((_, vector) => pair.lt(partOf(margin, vector), pair.of(0)));
    const locals = value.parts.map(() => this.routine.local());
    const repair = locals.map((local, vector) => set(local, blend(beyond[vector], onHost(vector), get(local))));
    this.routine.emit(
      locals.map((local, vector) => set(local, value.parts[vector])),
      when(anyOf(beyond), repair),
    );
    return { parts: locals.map(get), uniform };
  }
}
