import { get, I32, set, unsigned, V128, type Code } from "./code.ts";

/** What every engine accepts in one function. */
const MOST = { locals: 50_000, bytes: 7_500_000 };
/** From this many locals on they are used again, since engines pay for each of them at each branch. */
const MANY_LOCALS = 1000;

/** Code as flat bytes. It is flattened as it comes, so that its nested arrays are collected young. */
export class Bytes {
  length = 0;
  #buffer = new Uint8Array(64);

  write(code: readonly Code[]): this {
    for (let k = 0; k < code.length; k++) {
      const part = code[k];
      if (typeof part === "number") {
        if (this.length === this.#buffer.length) this.#grow(1);
        this.#buffer[this.length++] = part;
      } else if (Array.isArray(part)) this.write(part);
      else {
        if (this.length + part.length > this.#buffer.length) this.#grow(part.length);
        this.#buffer.set(part as Uint8Array, this.length);
        this.length += part.length;
      }
    }
    return this;
  }

  // Long formulas write these directly, which spares them the nested arrays.

  byte(value: number): this {
    if (this.length === this.#buffer.length) this.#grow(1);
    this.#buffer[this.length++] = value;
    return this;
  }

  /** The instruction for a constant integer of 0 or more. */
  integer(value: number): this {
    this.byte(0x41);
    for (; value >= 64; value >>>= 7) this.byte((value & 127) | 128);
    return this.byte(value);
  }

  /** A load or a store, at the address that is on the stack. */
  access(opcode: number): void {
    this.byte(opcode).byte(0).byte(0);
  }

  /** Removes the bytes from `start` on, and gives them. */
  cut(start = 0): Uint8Array<ArrayBuffer> {
    const bytes = this.#buffer.slice(start, this.length);
    this.length = start;
    return bytes;
  }

  #grow(extra: number): void {
    const old = this.#buffer;
    this.#buffer = new Uint8Array(2 * (this.length + extra));
    this.#buffer.set(old);
  }
}

/** Items, after their count. */
export const list = (items: readonly Code[] | Uint8Array): Code => [unsigned(items.length), items];

/** Code, after its length in bytes. */
export const sized = (...code: Code[]): Code => list(new Bytes().write(code).cut());

/** A function being written. Its parameters are integers, and are its first locals. */
export class Routine {
  readonly parameters: number;
  readonly returnsInteger: boolean;
  readonly #types: number[] = [];
  readonly #free: Record<number, number[]> = { [I32]: [], [V128]: [] };
  #taken?: number[];
  readonly bytes = new Bytes();
  /** How many have been asked for. */
  localCount = 0;

  constructor(parameters = 0, returnsInteger = false) {
    this.parameters = parameters;
    this.returnsInteger = returnsInteger;
  }

  /** Whether the locals that it gives out from now on can be given back. */
  get recycles(): boolean {
    return this.#taken !== undefined && this.localCount >= MANY_LOCALS;
  }

  local(type: typeof I32 | typeof V128 = V128): number {
    const local = this.#free[type].pop() ?? this.parameters + this.#types.push(type) - 1;
    if (this.recycles) this.#taken?.push(local);
    this.localCount++;
    return local;
  }

  /** Notes the next locals in this list. Gives the list that it replaces. */
  noteIn(taken?: number[]): number[] | undefined {
    const before = this.#taken;
    this.#taken = taken;
    return before;
  }

  giveBack(locals: readonly number[]): void {
    for (const local of locals) this.#free[this.#types[local - this.parameters]].push(local);
  }

  /** Evaluates an integer here and now, and gives the code that recalls it. */
  integer(value: Code): Code {
    const local = this.local(I32);
    this.emit(set(local, value));
    return get(local);
  }

  emit(...code: Code[]): this {
    this.bytes.write(code);
    return this;
  }

  /** What `write` emits, taken aside to become the body of a branch or a loop. */
  capture(write: () => void): Code {
    const start = this.bytes.length;
    write();
    return this.bytes.cut(start);
  }

  /** Ends the function, and gives its entry for a module's code section. */
  finish(): Code {
    if (this.#types.length > MOST.locals || this.bytes.length > MOST.bytes)
      throw new RangeError("Too much for one WebAssembly function.");
    return sized(list(this.#types.map((type) => [1, type])), this.bytes.cut(), 0x0b);
  }
}
