import { add, and, div, le, lt, mul, sub, type Cell, type Expr } from "@ivim/core";
import type { DenseOutput, Step } from "./dense-output.ts";
import type { Ports } from "./ports.ts";

/** The most times that one step can save at, on a GPU. */
export const MOST_SAVES = 10_000;

/** Puts out the state at the times of `saveAt`, one after another from `slot()` on. */
export class Saver {
  readonly count: Cell;
  readonly #ports: Ports;
  readonly #slot: () => number;

  constructor(ports: Ports, slot: () => number) {
    this.#ports = ports;
    this.#slot = slot;
    this.count = ports.k.stateCell();
  }

  /** Saves at the times that a step has passed, up to `until`. */
  save({ t, h }: Step, until: Expr, dense: () => DenseOutput): void {
    const [ports, { count }] = [this.#ports, this];
    const { k, design } = ports;
    const nextTime = (): Expr => ports.time(add(ports.setting("stopCount"), count.get()));
    const isDue = (): Expr =>
      and(lt(count.get(), ports.setting("saveCount")), le(mul(design.direction, sub(nextTime(), until)), 0));
    k.when(isDue(), () => {
      const { at } = dense();
      k.loop(design.onHost ? Number.MAX_SAFE_INTEGER : MOST_SAVES, () => {
        ports.write(this.#slot(), at(div(sub(nextTime(), t), h)), mul(count.get(), ports.vectors.size));
        count.set(add(count.get(), 1));
        return isDue();
      });
    });
  }
}
