import type { Trajectory } from "@ivim/core";
import { COUNT, interpolate, OUTPUT, type SolveLayout, type Span } from "@ivim/integrator";
import { heldWithin, lastBefore, newColumns } from "./trajectory.ts";

/** The dense output of one batch of steps. */
interface DenseBatch {
  readonly t: number;
  readonly layout: SolveLayout;
  /** Its pieces, or a way to get the outputs that have them. */
  pieces: Float64Array | (() => Float64Array);
}

const piecesIn = (outputs: Float64Array, { pieces, pieceSize }: SolveLayout): Float64Array =>
  outputs.slice(pieces, pieces + outputs[OUTPUT.steps] * pieceSize);

/** Keeps every step. An event that assigns leaves two points at its time: before, and after. */
export class StepLog {
  /** How many numbers it holds. */
  weight = 0;
  readonly #span: Span<number>;
  readonly #initial: Float64Array;
  /** The times, and then each variable. They can have room to spare. */
  #columns?: Float64Array[];
  #count = 1;
  /** `at` reads these, and not the columns, which users may change. */
  readonly #batches: DenseBatch[] = [];

  constructor(span: Span<number>, initial: Float64Array) {
    this.#span = span;
    this.#initial = initial;
  }

  /** Takes in the outputs of a batch that started at `t`. With `replay`, they have no dense output yet. */
  add(t: number, outputs: Float64Array, layout: SolveLayout, replay?: () => Float64Array): void {
    const count = outputs[layout.counts + COUNT.points];
    if (count === 0) return;
    const first = this.#count;
    const room = this.#columns?.[0].length ?? 0;
    const columns = this.#withRoom(first + count <= room ? room : Math.max(first + count, 2 * room));
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      for (let point = 0; point < count; point++)
        column[first + point] = outputs[layout.records + point * columns.length + k];
    }
    if (outputs[OUTPUT.steps] > 0) this.#batches.push({ t, layout, pieces: replay ?? piecesIn(outputs, layout) });
    this.#count += count;
    this.weight += count * (columns.length + (replay ? 0 : layout.pieceSize));
  }

  trajectory(): Trajectory {
    const columns = this.#withRoom(this.#count);
    const last = columns.map((column) => column[this.#count - 1]);
    const at = (time: number): Float64Array => {
      const held = heldWithin(time, this.#span.start, last[0]);
      return held === last[0] ? Float64Array.from(last.slice(1)) : this.#inside(held);
    };
    return { t: columns[0], y: columns.slice(1), at };
  }

  #inside(time: number): Float64Array {
    const [batches, { direction }] = [this.#batches, this.#span];
    const batch = batches[lastBefore(batches.length, (k) => batches[k].t, time, direction)];
    if (typeof batch.pieces === "function") batch.pieces = piecesIn(batch.pieces(), batch.layout);
    const [pieces, { pieceSize, degree }] = [batch.pieces, batch.layout];
    const at = pieceSize * lastBefore(pieces.length / pieceSize, (k) => pieces[k * pieceSize], time, direction);
    // A step that is shorter than the rounding of t can seem not to hold its own times.
    return interpolate(degree, Math.min((time - pieces[at]) / pieces[at + 1], 1), pieces, at + 2, this.#initial.length);
  }

  /** The columns, at exactly this length. */
  #withRoom(length: number): Float64Array[] {
    const old = this.#columns;
    if (old?.[0].length === length) return old;
    const columns = newColumns(1 + this.#initial.length, length);
    for (let k = 0; k < columns.length; k++) {
      if (old) columns[k].set(old[k].subarray(0, this.#count));
      else columns[k][0] = k === 0 ? this.#span.start : this.#initial[k - 1];
    }
    return (this.#columns = columns);
  }
}
