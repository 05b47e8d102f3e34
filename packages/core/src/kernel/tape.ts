import { IvimError } from "../errors.ts";
import type { Expr, Leaf } from "../expression/expr.ts";
import type { Position } from "./builder.ts";
import type { Index, ValueId } from "./form.ts";
import type { LoopInstruction } from "./loop-form.ts";
import { Scheduler } from "./scheduler.ts";

/** Engines take tens of seconds and gigabytes for a function of this size, and refuse one that is much larger. */
const MOST_INSTRUCTIONS = 400_000;

export const oversized = (size: string): IvimError =>
  new IvimError(
    "limit",
    `This model needs a kernel of ${size}. Each event, reduction, delay and table of the state adds to it. ` +
      "Give many doses as one event, with at and values, and like equations as an array.",
  );

/** `scale · row + column` */
export function indexOf(row: Position, scale = 1, column: Position = 0): Index {
  const offsetOf = (position: Position): number => (typeof position === "number" ? position : position.offset);
  const terms = [];
  if (typeof row !== "number") terms.push({ counter: row.counter, stride: scale });
  if (typeof column !== "number") terms.push({ counter: column.counter, stride: 1 });
  return { offset: offsetOf(row) * scale + offsetOf(column), terms };
}

/** The block that is being recorded, and the values that are in scope there. */
export class Tape {
  readonly values = new Scheduler(
    (instruction) => this.emit(instruction),
    () => {
      throw new Error("A kernel used a value outside the block that made it. Carry it out in a cell.");
    },
  );
  #current?: LoopInstruction[];
  #counters = 0;
  #length = 0;
  /** What variables are known to hold since the last branch or loop, by variable and place. */
  readonly #contents = new Map<string, Map<string, Expr>>();

  block(build: () => void): LoopInstruction[] {
    const outer = this.#current;
    const block = (this.#current = []);
    this.forget();
    this.values.scoped(build);
    this.forget();
    this.#current = outer;
    return block;
  }

  emit(instruction: LoopInstruction): void {
    if (!this.#current) throw new Error("Outside start and step, a kernel can only declare state and tables.");
    if (++this.#length > MOST_INSTRUCTIONS)
      throw oversized(`over ${MOST_INSTRUCTIONS} instructions, which is the limit`);
    this.#current.push(instruction);
  }

  newCounter(): number {
    return this.#counters++;
  }

  newLeaf(): Leaf {
    const leaf: Leaf = { op: "leaf", kind: "value", index: this.values.newValue() };
    this.values.learn(leaf, leaf.index);
    return leaf;
  }

  define(instruction: (id: ValueId) => LoopInstruction): Expr {
    const leaf = this.newLeaf();
    this.emit(instruction(leaf.index));
    return leaf;
  }

  /** Reads a variable, unless its value is at hand. A formula over vectors then costs the same however often it is used. */
  read(variable: string, place: string, instruction: (id: ValueId) => LoopInstruction): Expr {
    let places = this.#contents.get(variable);
    if (!places) this.#contents.set(variable, (places = new Map()));
    let value = places.get(place);
    if (value === undefined) places.set(place, (value = this.define(instruction)));
    return value;
  }

  /** Forgets what a variable holds, or all of them. */
  forget(variable?: string): void {
    if (variable === undefined) this.#contents.clear();
    else this.#contents.delete(variable);
  }
}
