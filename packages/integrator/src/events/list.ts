import { lt } from "@ivim/core";
import type { Cell, Control, Expr, KernelBuilder, Position } from "@ivim/core";

/** Up to this many items, each has code of its own, which runs a little faster and takes long to compile. */
const MOST_WRITTEN_OUT = 4;

/** Something that is known of each item in a list, by its place there. */
export type PerItem<T> = (which: Position) => T;

/** Runs the code for one of some whole numbers, which ascend, by halving. */
export function chooseAmong(
  k: Control,
  chosen: Expr,
  numbers: readonly number[],
  body: (number: number) => void,
): void {
  if (typeof chosen === "number") return body(chosen);
  const among = (from: number, to: number): void => {
    if (to - from === 1) return body(numbers[from]);
    const middle = (from + to) >> 1;
    k.when(
      lt(chosen, numbers[middle]),
      () => among(from, middle),
      () => among(middle, to),
    );
  };
  if (numbers.length > 0) among(0, numbers.length);
}

/** Events or the like, in a kernel. Many of them share their code, in a loop. */
export class KernelList<Item> {
  readonly items: readonly Item[];
  readonly #k: KernelBuilder;
  readonly #loops: boolean;
  readonly #place: PerItem<Expr>;

  constructor(k: KernelBuilder, items: readonly Item[]) {
    this.items = items;
    this.#k = k;
    this.#loops = items.length > MOST_WRITTEN_OUT;
    this.#place = this.constant((_, place) => place);
  }

  constant(valueOf: (item: Item, place: number) => number | boolean): PerItem<Expr> {
    const values = this.items.map((item, place) => Number(valueOf(item, place)));
    if (!this.#loops) return (which) => values[which as number];
    const table = this.#k.table([values]);
    return (which) => table.get(0, which);
  }

  /** A variable for each item, which lasts from step to step. It is declared through `k`. */
  stateCells(k = this.#k): PerItem<Cell> {
    if (!this.#loops) {
      const cells = this.items.map(() => k.stateCell());
      return (which) => cells[which as number];
    }
    const array = k.stateArray(1, this.items.length);
    return (which) => ({ get: () => array.get(0, which), set: (value) => array.set(0, which, value) });
  }

  each(body: PerItem<void>): void {
    if (this.#loops) this.#k.repeat(this.items.length, body);
    else this.items.forEach((_, which) => body(which));
  }

  /** Works out some named numbers for each item, which can be read in the rest of the block. */
  map<Name extends string>(
    names: readonly Name[],
    valuesOf: PerItem<Readonly<Record<Name, Expr>>>,
  ): PerItem<Readonly<Record<Name, Expr>>> {
    if (!this.#loops) {
      const all = this.items.map((_, which) => valuesOf(which));
      return (which) => all[which as number];
    }
    const array = this.#k.array(names.length, this.items.length);
    this.each((which) => {
      const values = valuesOf(which);
      names.forEach((name, row) => array.set(row, which, values[name]));
    });
    return (which) => Object.fromEntries(names.map((name, row) => [name, array.get(row, which)])) as Record<Name, Expr>;
  }

  reduce(combine: (total: Expr, term: Expr) => Expr, initial: Expr, termOf: PerItem<Expr>): Expr {
    if (!this.#loops) return this.items.reduce<Expr>((total, _, which) => combine(total, termOf(which)), initial);
    const total = this.#k.cell(initial);
    this.each((which) => total.set(combine(total.get(), termOf(which))));
    return total.get();
  }

  /** Runs code that is one item's own, if the item is among those that have any. */
  choose(which: Position, hasCode: (item: Item) => boolean, body: (item: Item) => void): void {
    const [k, { items }] = [this.#k, this];
    const places = items.flatMap((item, place) => (hasCode(item) ? [place] : []));
    if (places.length === 0) return;
    k.when(places.length === items.length ? 1 : this.constant(hasCode)(which), () =>
      chooseAmong(k, k.pin(this.#place(which)), places, (place) => body(items[place])),
    );
  }

  /** {@link choose}, for a value that each has. */
  chosen(which: Position, valueOf: (item: Item) => Expr): Expr {
    if (typeof which === "number") return valueOf(this.items[which]);
    const value = this.#k.cell(0);
    this.choose(
      which,
      () => true,
      (item) => value.set(valueOf(item)),
    );
    return value.get();
  }
}
