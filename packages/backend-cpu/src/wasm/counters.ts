import type { Index } from "@ivim/core";
import { get, I32, int, set, type Code } from "./code.ts";
import type { Routine } from "./routine.ts";

/** The counters of one routine. */
export class Counters {
  /** The code that recalls each. */
  readonly values: Code[] = [];
  readonly #routine: Routine;

  constructor(routine: Routine) {
    this.#routine = routine;
  }

  /** `scale` times an index. */
  whole({ offset, terms }: Index, scale = 1): Code {
    const moves = terms.map(({ counter, stride }) =>
      stride * scale === 1 ? this.values[counter] : int.mul(this.values[counter], int.of(stride * scale)),
    );
    return (offset === 0 && moves.length > 0 ? moves : [...moves, int.of(offset * scale)]).reduce(int.add);
  }

  define(counter: number, value: Code): void {
    this.values[counter] = this.#routine.integer(value);
  }

  /** Starts a counter at `first`, and gives its local. */
  open(counter: number, first: Code): number {
    const local = this.#routine.local(I32);
    this.#routine.emit(set(local, first));
    this.values[counter] = get(local);
    return local;
  }
}
