import { remember } from "@ivim/core";
import { partOf, TO_LOW_BITS, type Lanes, type Value } from "./arithmetic.ts";
import { call, int, pair, REAL, times, ZERO, type Code } from "./code.ts";
import { AT } from "./layout.ts";

/** A slot, and what moves it along. */
export interface Slot {
  readonly slot: number;
  readonly shift?: Value;
}

/** Writes a kernel's dealings with the outside: inputs, shared values, outputs and calls to the host. */
export class Ports {
  readonly #lanes: Lanes;
  readonly #single: boolean;
  readonly #inBatch: boolean;
  /** For each mask, where its lanes' outputs go. */
  readonly #columns = new Map<readonly Code[], Code[]>();

  constructor(lanes: Lanes, single: boolean, inBatch: boolean) {
    this.#inBatch = inBatch;
    this.#lanes = lanes;
    this.#single = single;
  }

  input(slot: Code): Value {
    const row = int.add(int.load(AT.inputs), int.mul(slot, int.load(AT.rowBytes)));
    return this.#gather((lane) => int.add(row, int.load(AT.columns + lane * REAL)), this.#single);
  }

  shared(place: Slot): Value {
    const slotIn = this.#slots(place, AT.sharedCount);
    const addressIn = (lane: number): Code => int.add(int.load(AT.shared), int.mul(slotIn(lane), int.of(REAL)));
    return this.#gather(addressIn, place.shift?.uniform ?? true);
  }

  /** With no mask, there is a single run. Lanes outside the mask write to the spare column, which needs no branch. */
  output(place: Slot, value: Value, mask?: readonly Code[]): Code {
    const { routine } = this.#lanes;
    const slotIn = this.#slots(place, AT.outputCount);
    const stride = this.#inBatch ? routine.integer(int.add(int.load(AT.rowBytes), int.of(REAL))) : int.of(REAL);
    const alone = this.#inBatch ? int.add(int.load(AT.outputs), int.load(AT.columns)) : int.load(AT.outputs);
    return (mask ? this.#columnsOf(mask) : [alone]).map((column, lane) =>
      pair.storeLane(0, int.add(column, int.mul(slotIn(lane), stride)), partOf(value, lane >> 1), lane & 1),
    );
  }

  /** A single run's call to the host, with the time and the state. It gives the slope. */
  call(values: readonly Value[]): Value[] {
    const { module, routine } = this.#lanes;
    routine.emit(
      values.map(({ parts }, k) => pair.storeLane(AT.call + k * REAL, ZERO, parts[0], 0)),
      call(module.imported("rhs")),
    );
    return times(values.length - 1, (k) => this.#lanes.hold(() => pair.loadBoth(AT.call + (k + 1) * REAL), true));
  }

  #columnsOf(mask: readonly Code[]): Code[] {
    return remember(this.#columns, mask, () =>
      times(2 * mask.length, (lane) => {
        const live = pair.integer(mask[lane >> 1], lane & 1);
        const column = int.select(live, int.load(AT.columns + lane * REAL), int.load(AT.rowBytes));
        return this.#lanes.routine.integer(int.add(int.load(AT.outputs), column));
      }),
    );
  }

  /** The slot in each lane. A shifted one is held to the count at `limit`, so that rubbish in an idle lane is harmless. */
  #slots({ slot, shift }: Slot, limit: number): (lane: number) => Code {
    if (!shift) return () => int.of(slot);
    const bias = this.#lanes.constant(1.5 * TO_LOW_BITS + slot);
    const slots = this.#lanes.hold(
      (vector) => pair.minIntegers(pair.add(shift.parts[vector], bias), pair.integers(int.load(limit))),
      shift.uniform,
    );
    return (lane) => pair.integer(partOf(slots, lane >> 1), lane & 1);
  }

  #gather(addressIn: (lane: number) => Code, uniform: boolean): Value {
    return this.#lanes.hold((vector) => {
      const low = pair.loadBoth(0, addressIn(2 * vector));
      return uniform ? low : pair.loadHigh(0, addressIn(2 * vector + 1), low);
    }, uniform);
  }
}
