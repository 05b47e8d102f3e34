import {
  abs,
  add,
  and,
  apply,
  clenshaw,
  div,
  greater,
  le,
  lesser,
  lt,
  mul,
  not,
  select,
  setAll,
  shifted,
  sub,
  sum,
} from "@ivim/core";
import type { Cell, Expr, KernelArray, Position } from "@ivim/core";
import type { Ports } from "../ports.ts";

/** A row starts with these. Then come each remembered variable's Chebyshev coefficients. */
export const HEAD = { start: 0, length: 1, level: 2, size: 3 };

/** The numbers that the rows may take, and bounds on how many rows that makes. A device copies them when a run pauses. */
const ROOM = {
  host: { numbers: 2 ** 22, least: 1024, most: 2 ** 19 },
  device: { numbers: 6000, least: 32, most: 256 },
};
/** Rows are first thinned out when there are this many, so that a short memory touches little. */
const FIRST_LIMIT = 128;

/** The polynomials of a run's past steps, oldest first. The row after them is for the step under way. */
export class Pieces {
  readonly count: Cell;
  readonly capacity: number;
  readonly width: number;
  readonly #ports: Ports;
  readonly #degree: number;
  readonly #rows: KernelArray;
  readonly #limit: Cell;

  constructor(ports: Ports, channels: number, degree: number) {
    const { k, design } = ports;
    const { numbers, least, most } = ROOM[design.onHost ? "host" : "device"];
    this.#ports = ports;
    this.#degree = degree;
    this.width = HEAD.size + channels * (degree + 1);
    this.capacity = Math.min(Math.max(Math.floor(numbers / this.width), least), most);
    this.#rows = k.stateArray(this.capacity, this.width);
    [this.count, this.#limit] = [k.stateCell(), k.stateCell()];
  }

  begin(): void {
    setAll([this.count, this.#limit], [0, Math.min(FIRST_LIMIT, this.capacity - 1)]);
  }

  row(number: Expr): { get(column: Position): Expr; set(column: Position, value: Expr): void } {
    const [rows, row] = [this.#rows, this.#ports.recorder.loops.positionOf(number)];
    return { get: (column) => rows.get(row, column), set: (column, value) => rows.set(row, column, value) };
  }

  startOf(number: Expr): Expr {
    return this.row(number).get(HEAD.start);
  }

  /** The columns of a variable's coefficients. */
  columns(channel: Position): Position[] {
    const first = this.#ports.k.offset(HEAD.size, channel, this.#degree + 1);
    return Array.from({ length: this.#degree + 1 }, (_, order) => shifted(first, order));
  }

  /** The values of the remembered variables at a time, by one row. */
  valuesAt(number: Expr, time: Expr): (channel: Position) => Expr {
    const row = this.row(number);
    const x = sub(mul(2, div(sub(time, row.get(HEAD.start)), row.get(HEAD.length))), 1);
    return (channel) => clenshaw(this.columns(channel).map(row.get), x);
  }

  /** The variables' slopes at the end of a row. */
  endSlopes(number: Expr): (channel: Position) => Expr {
    const row = this.row(number);
    const termsOf = (channel: Position): Expr[] =>
      this.columns(channel).map((column, order) => mul(2 * order * order, row.get(column)));
    return (channel) => div(sum(termsOf(channel)), row.get(HEAD.length));
  }

  /** The last row that starts no later than a time; or the first. `cursor` remembers where it was found. */
  find(time: Expr, cursor: Cell): Expr {
    const { k, design } = this.#ports;
    const last = this.count.get();
    const search = (): void => {
      const [low, high] = [k.cell(0), k.cell(last)];
      const halve = (): Expr => {
        const middle = apply("floor", mul(0.5, add(add(low.get(), high.get()), 1)));
        const isPast = le(this.startOf(middle), time);
        setAll(
          [low, high],
          [select(isPast, middle, low.get()), select(isPast, high.get(), greater(sub(middle, 1), low.get()))],
        );
        return lt(low.get(), high.get());
      };
      const halvings = Math.ceil(Math.log2(this.capacity));
      // A device allows only so many turns of loops.
      if (design.onHost) k.loop(halvings, halve);
      else for (let turn = 0; turn < halvings; turn++) halve();
      cursor.set(low.get());
    };
    if (!design.onHost) return (search(), cursor.get());
    // Most times lie in the row of the last, or the one after it.
    const before = lesser(cursor.get(), last);
    const next = lesser(add(before, 1), last);
    const guess = select(le(this.startOf(next), time), next, before);
    const isEarly = and(lt(0, guess), lt(time, this.startOf(guess)));
    const isLate = and(lt(guess, last), le(this.startOf(lesser(add(guess, 1), last)), time));
    cursor.set(guess);
    k.when(not(and(not(isEarly), not(isLate))), search);
    return cursor.get();
  }

  /** Keeps the row under way. Now and then it lets go of the rows before the one that `firstNeeded` gives. */
  keep(firstNeeded: (isFull: Expr) => Expr): void {
    const [{ k }, { count, capacity }] = [this.#ports, this];
    k.when(le(this.#limit.get(), add(count.get(), 1)), () => {
      const dropped = k.pin(firstNeeded(le(capacity - 2, count.get())));
      const [kept, place] = [sub(count.get(), dropped), k.cell(0)];
      k.when(dropped, () =>
        k.loop(capacity, () => {
          const [to, from] = [this.row(place.get()), this.row(add(place.get(), dropped))];
          k.repeat(this.width, (column) => to.set(column, from.get(column)));
          place.set(add(place.get(), 1));
          return le(place.get(), kept);
        }),
      );
      setAll([count, this.#limit], [kept, lesser(add(mul(2, abs(kept)), FIRST_LIMIT), capacity - 1)]);
    });
    count.set(lesser(add(count.get(), 1), capacity - 1));
  }

  /** Whether there was no room for a further row. */
  get isFull(): Expr {
    return le(this.capacity - 1, this.count.get());
  }
}
