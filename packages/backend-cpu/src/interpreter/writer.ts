import { remember, type ValueId } from "@ivim/core";
import { OP } from "./opcodes.ts";

/** An instruction that computed a value, and that nothing jumps in after. */
interface Recent {
  readonly id: ValueId;
  readonly at: number;
}

/** The interpreter's code as it is written. It merges instructions, since each one costs more to reach than to do. */
export class Writer {
  readonly code: number[] = [];
  readonly constants = new Map<number | "-0", number>();
  reals: number;
  #last?: Recent;
  #beforeLast?: Recent;

  constructor(firstFree: number) {
    this.reals = firstFree;
  }

  reserve(count = 1): number {
    return (this.reals += count) - count;
  }

  constant(value: number): number {
    return remember(this.constants, Object.is(value, -0) ? "-0" : value, () => this.reserve());
  }

  /** The place of the next instruction, for a jump. Nothing is merged across it. */
  label(): number {
    this.#last = this.#beforeLast = undefined;
    return this.code.length;
  }

  /** Gives the place of `d`, for a jump whose target comes later. */
  emit(op: number, d = 0, a = 0, b = 0, c = 0): number {
    const at = this.label();
    this.code.push(op, d, a, b, c);
    return at + 1;
  }

  /** Computes a value, and gives its place. */
  define(id: ValueId, op: number, a = 0, b = 0, c = 0): number {
    const [before, place] = [this.#last, this.reserve()];
    const at = this.emit(op, place, a, b, c) - 1;
    [this.#beforeLast, this.#last] = [before, { id, at }];
    return place;
  }

  /** Has the last instruction put its result in `place`, if that is this value. */
  redirect(id: ValueId, place: number): boolean {
    if (this.#last?.id !== id) return false;
    this.code[this.#last.at + 1] = place;
    this.label();
    return true;
  }

  isLastProduct(id: ValueId): boolean {
    return this.#last?.id === id && this.code[this.#last.at] === OP.mul;
  }

  /**
   * Adds the last instruction's product to another value, or takes it from it, and gives the place of the result.
   * `spent` is that value, if this is its last use.
   */
  accumulate(id: ValueId, op: "add" | "sub", other: number, spent?: ValueId): number {
    const { code } = this;
    const [, , a, b] = code.splice((this.#last as Recent).at);
    const sum = (this.#last = this.#beforeLast);
    this.#beforeLast = undefined;
    // A sum that is extended is stored only at its end, so it cannot be one of its own factors.
    const isFactor = a === other || b === other;
    const kind = op === "add" && sum && sum.id === spent && !isFactor ? code[sum.at] : undefined;
    if (!sum || (kind !== OP.mul && kind !== OP.addProduct && kind !== OP.dot))
      return this.define(id, op === "add" ? OP.addProduct : OP.subProduct, a, b, other);
    if (kind !== OP.dot) {
      const [, , x, y, addend] = code.splice(sum.at);
      code.push(OP.dot, other, kind === OP.mul ? this.constant(-0) : addend, 2, 0, x, y);
    }
    code[sum.at + 3] += 2;
    code.push(a, b);
    this.#last = { id, at: sum.at };
    return other;
  }
}
