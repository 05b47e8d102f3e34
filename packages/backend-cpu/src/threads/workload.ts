import type { Write } from "../wasm/memory.ts";
import type { Binary } from "../wasm/module.ts";

/** Some of a workload's items: fill the memory, call `main` until it returns true, and read the result. */
export interface Piece {
  readonly writes: readonly Write[];
  /** The bytes of memory that it needs. */
  readonly size: number;
  readonly result: readonly [address: number, length: number];
}

/** Independent items of work for one module. Their results never depend on how they are cut into pieces. */
export interface Workload {
  readonly binary: Binary;
  /** What every piece needs in memory, written once per thread. */
  readonly common: readonly Write[];
  readonly count: number;
  /** The fewest items worth a piece, and the most that one may hold. */
  readonly grain: readonly [least: number, most: number];
  piece(first: number, count: number): Piece;
  collect(first: number, count: number, result: Float64Array): void;
}

/** How a workload may be run. */
export interface RunOptions {
  /** The most threads to use. Left out, it depends on how long the workload turns out to be. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** A run of items. */
export type Range = readonly [first: number, count: number];

/** Hands out a workload's items, and keeps count of those that are done. */
export class Queue {
  readonly workload: Workload;
  /** Those who have completed something. */
  readonly contributors = new Set<object>();
  /** How many threads take from it. The more there are, the smaller the last pieces, so that all finish together. */
  threads = 1;
  completed = 0;
  #next = 0;
  readonly #returned: Range[] = [];

  constructor(workload: Workload) {
    this.workload = workload;
  }

  get done(): boolean {
    return this.completed === this.workload.count;
  }

  /** How many items were never handed out. */
  get untaken(): number {
    return this.workload.count - this.#next;
  }

  take(): Range | undefined {
    if (this.#returned.length > 0 || this.untaken === 0) return this.#returned.pop();
    const [least, most] = this.workload.grain;
    const fair = this.threads === 1 ? most : least * Math.ceil(this.untaken / (4 * this.threads * least));
    const count = Math.min(fair, most, this.untaken);
    return [(this.#next += count) - count, count];
  }

  giveBack(range: Range): void {
    this.#returned.push(range);
  }

  complete(by: object, [first, count]: Range, result: Float64Array): void {
    this.workload.collect(first, count, result);
    this.completed += count;
    this.contributors.add(by);
  }
}
