import { lt } from "@ivim/core";
import type { Cell, Expr, KernelBuilder, Position, Problem, ProblemEvent } from "@ivim/core";

/** Up to this many events, each has code of its own, which runs a little faster and takes long to compile. */
const MOST_WRITTEN_OUT = 4;

/** Something that is known of each event in a list, by its place there. */
export type PerEvent<T> = (which: Position) => T;

/** Some of a problem's events, in a kernel. Many of them share their code, in a loop. */
export class EventList {
  /** Their numbers in the problem. */
  readonly indices: readonly number[];
  readonly #k: KernelBuilder;
  readonly #events: readonly ProblemEvent[];
  readonly #loops: boolean;
  readonly index: PerEvent<Expr>;
  readonly direction: PerEvent<Expr>;

  constructor(k: KernelBuilder, { events }: Problem, belongs: (event: ProblemEvent) => boolean) {
    this.indices = events.flatMap((event, index) => (belongs(event) ? [index] : []));
    this.#k = k;
    this.#events = events;
    this.#loops = this.indices.length > MOST_WRITTEN_OUT;
    this.index = this.constant((_, index) => index);
    this.direction = this.constant(({ direction }) => direction);
  }

  constant(valueOf: (event: ProblemEvent, index: number) => number | boolean): PerEvent<Expr> {
    const values = this.indices.map((index) => Number(valueOf(this.#events[index], index)));
    if (!this.#loops) return (which) => values[which as number];
    const table = this.#k.table([values]);
    return (which) => table.get(0, which);
  }

  /** A variable for each event, which lasts from step to step. */
  stateCells(): PerEvent<Cell> {
    if (!this.#loops) {
      const cells = this.indices.map(() => this.#k.stateCell());
      return (which) => cells[which as number];
    }
    const array = this.#k.stateArray(1, this.indices.length);
    return (which) => ({ get: () => array.get(0, which), set: (value) => array.set(0, which, value) });
  }

  each(body: PerEvent<void>): void {
    if (this.#loops) this.#k.repeat(this.indices.length, body);
    else this.indices.forEach((_, which) => body(which));
  }

  /** Works out some named numbers for each event, which can be read in the rest of the block. */
  map<Name extends string>(
    names: readonly Name[],
    valuesOf: PerEvent<Readonly<Record<Name, Expr>>>,
  ): PerEvent<Readonly<Record<Name, Expr>>> {
    if (!this.#loops) {
      const all = this.indices.map((_, which) => valuesOf(which));
      return (which) => all[which as number];
    }
    const array = this.#k.array(names.length, this.indices.length);
    this.each((which) => {
      const values = valuesOf(which);
      names.forEach((name, row) => array.set(row, which, values[name]));
    });
    return (which) => Object.fromEntries(names.map((name, row) => [name, array.get(row, which)])) as Record<Name, Expr>;
  }

  reduce(combine: (total: Expr, term: Expr) => Expr, initial: Expr, termOf: PerEvent<Expr>): Expr {
    if (!this.#loops) return this.indices.reduce<Expr>((total, _, which) => combine(total, termOf(which)), initial);
    const total = this.#k.cell(initial);
    this.each((which) => total.set(combine(total.get(), termOf(which))));
    return total.get();
  }

  /** Runs the code that is one event's own. `body` gets its number in the problem. */
  choose(which: Position, body: (index: number) => void): void {
    const { indices } = this;
    if (typeof which === "number") return body(indices[which]);
    const index = this.#k.pin(this.index(which));
    const among = (from: number, to: number): void => {
      if (to - from === 1) return body(indices[from]);
      const middle = (from + to) >> 1;
      this.#k.when(
        lt(index, indices[middle]),
        () => among(from, middle),
        () => among(middle, to),
      );
    };
    among(0, indices.length);
  }

  /** {@link choose}, for a value. */
  chosen(which: Position, valueOf: (index: number) => Expr): Expr {
    if (typeof which === "number") return valueOf(this.indices[which]);
    const value = this.#k.cell(0);
    this.choose(which, (index) => value.set(valueOf(index)));
    return value.get();
  }
}
