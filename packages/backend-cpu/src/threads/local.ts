import { Heap } from "../wasm/memory.ts";
import type { Binary, Main } from "../wasm/module.ts";
import type { Piece, Queue, Range } from "./workload.ts";

/** One memory is kept for each module, until the garbage collector wants it. */
const spareHeaps = new WeakMap<Binary, WeakRef<Heap>>();

/** The calling thread as a worker. */
export class LocalWorker {
  readonly #queue: Queue;
  readonly #heap: Heap;
  #main?: Main;
  #current?: { range: Range; piece: Piece };

  constructor(queue: Queue) {
    this.#queue = queue;
    this.#heap = spareHeaps.get(queue.workload.binary)?.deref() ?? new Heap();
    spareHeaps.delete(queue.workload.binary);
  }

  /** Whether it has a piece in hand. */
  get busy(): boolean {
    return this.#current !== undefined;
  }

  /** Takes a piece, unless it has one. Returns false if there is none to take. */
  begin(): boolean {
    if (this.#current) return true;
    const range = this.#queue.take();
    if (!range) return false;
    const { workload } = this.#queue;
    const piece = workload.piece(...range);
    this.#heap.reserve(piece.size);
    if (!this.#main) for (const write of workload.common) this.#heap.write(write);
    this.#main ??= this.#heap.link(workload.binary);
    for (const write of piece.writes) this.#heap.write(write);
    this.#current = { range, piece };
    return true;
  }

  /** Does a little work. Returns false if there was none. */
  advance(): boolean {
    if (!this.begin()) return false;
    if (this.#current && this.#main?.()) {
      const { range, piece } = this.#current;
      this.#current = undefined;
      this.#queue.complete(this, range, this.#heap.view(...piece.result));
    }
    return true;
  }

  release(): void {
    spareHeaps.set(this.#queue.workload.binary, new WeakRef(this.#heap));
  }
}
