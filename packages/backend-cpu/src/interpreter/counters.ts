import { remember, type Index } from "@ivim/core";
import { OP } from "./opcodes.ts";
import type { Writer } from "./writer.ts";

/** The interpreter's whole numbers: a kernel's tables, constants and counters, each with a place in one array. */
export class Counters {
  /** The counters of loops that are being written out, with their values. */
  readonly fixed = new Map<number, number>();
  readonly tables: number[];
  readonly #writer: Writer;
  readonly #indices: readonly Int32Array[];
  readonly #places = new Map<number, number>();
  readonly #constants = new Map<number, number>();
  /** The multiples of counters that have been worked out, and are in scope. */
  #multiples = new Map<string, number>();
  #count = 0;

  constructor(writer: Writer, indices: readonly Int32Array[]) {
    this.#writer = writer;
    this.#indices = indices;
    this.tables = indices.map(({ length }) => (this.#count += length) - length);
  }

  initial(): Int32Array {
    const values = new Int32Array(this.#count);
    this.#indices.forEach((table, k) => values.set(table, this.tables[k]));
    for (const [value, place] of this.#constants) values[place] = value;
    return values;
  }

  placeOf(counter: number): number {
    return remember(this.#places, counter, () => this.#count++);
  }

  scoped(write: () => void): void {
    const outer = this.#multiples;
    this.#multiples = new Map(outer);
    write();
    this.#multiples = outer;
  }

  /** An index, with the counters that are fixed taken into its offset. */
  resolve({ offset, terms }: Index): Index {
    return {
      offset: terms.reduce((sum, { counter, stride }) => sum + stride * (this.fixed.get(counter) ?? 0), offset),
      terms: terms.filter(({ counter }) => !this.fixed.has(counter)),
    };
  }

  /** Two places whose values add up to a resolved index, less its offset. */
  pair({ terms }: Index): [number, number] {
    const [first = this.#constant(0), second = this.#constant(0)] = terms.map(({ counter, stride }) =>
      stride === 1
        ? this.placeOf(counter)
        : remember(this.#multiples, `${counter} ${stride}`, () =>
            this.#compute(OP.index, this.#constant(0), this.placeOf(counter), stride),
          ),
    );
    return [first, second];
  }

  /** A place that holds the value of an index. */
  valueOf(index: Index): number {
    const { offset, terms } = this.resolve(index);
    if (terms.length === 0) return this.#constant(offset);
    const [{ counter, stride }, ...rest] = terms;
    if (rest.length === 0 && stride === 1 && offset === 0) return this.placeOf(counter);
    return this.#compute(OP.index, this.valueOf({ offset, terms: rest }), this.placeOf(counter), stride);
  }

  /** Makes a counter stand for the value of an index. */
  define(counter: number, index: Index): void {
    this.#places.set(counter, this.valueOf(index));
  }

  #constant(value: number): number {
    return remember(this.#constants, value, () => this.#count++);
  }

  #compute(op: number, a: number, b: number, c: number): number {
    this.#writer.emit(op, this.#count, a, b, c);
    return this.#count++;
  }
}
