import { lazy } from "@ivim/core";
import type { Index, LoopBlock, LoopInstruction, LoopKernel, Procedure, ValueId } from "@ivim/core";
import { countUses, lastUses, withLateLoads } from "./analysis.ts";
import { Lanes, partOf, type Value } from "./arithmetic.ts";
import { anyOf, call, countWhile, doWhile, get, int, PAIR, pair, set, times, when, ZERO, type Code } from "./code.ts";
import { Counters } from "./counters.ts";
import { blend } from "./features.ts";
import { AT } from "./layout.ts";
import type { ModuleWriter } from "./module.ts";
import { Routine } from "./routine.ts";
import { Ports } from "./ports.ts";
import { slicedNeeds, type Parallel } from "./slices.ts";
import { SLICES, type Team } from "./team.ts";
import { inLocals, type Place, type Variables } from "./variables.ts";

/** The lanes for which some code runs, vector by vector. A single run has no mask: it branches instead. */
type Mask = readonly Code[] | undefined;

/** No counter of a kernel has this number, or the one below it. */
const SLICE_END = -1;

/** What `start` and `step` share. */
export interface Target {
  readonly kernel: LoopKernel;
  readonly module: ModuleWriter;
  readonly variables: Variables;
  readonly lanes: number;
  readonly inBatch: boolean;
  readonly routineCalls: readonly Code[];
  readonly team?: Team;
}

/**
 * Lowers one part of a kernel. A single run is held in both lanes of a vector, since WebAssembly's branch-free selects,
 * one-instruction minima and fused multiply-adds exist only for vectors.
 */
export class PartWriter {
  readonly routine: Routine;
  readonly #target: Target;
  readonly #lanes: Lanes;
  readonly #ports: Ports;
  readonly #single: boolean;
  readonly #uses: readonly number[];
  readonly #values: Value[] = [];
  readonly #counters: Counters;
  /** Whether a single run is taking two turns of an `each` at once. */
  #wide = false;
  /** Cells and scratch arrays, with the masks of the blocks that made them. */
  readonly #cells = new Map<number, { place: Place; owner: Mask }>();
  readonly #scratch = new Map<number, Mask>();
  /** The mask under which a write to state can spoil no other lane's run. `start` has none. */
  readonly #stateOwner: Mask;
  #mask: Mask;

  /** The writer of a slice gets the slice's number, and is left to its caller to fill. */
  constructor(target: Target, part: "start" | "step" | Procedure, isSlice = false) {
    const block = typeof part === "string" ? target.kernel[part] : part.body;
    this.routine = new Routine(Number(isSlice));
    this.#counters = new Counters(this.routine);
    this.#target = target;
    this.#single = target.lanes === 1;
    this.#lanes = new Lanes(target.module, this.routine, Math.ceil(target.lanes / 2));
    this.#ports = new Ports(this.#lanes, this.#single, target.inBatch);
    this.#uses = countUses(block);
    const masks = part === "start" ? AT.starting : AT.running;
    const mask = this.#single ? undefined : this.#lanes.hold((vector) => pair.load(masks + vector * PAIR)).parts;
    if (part === "step") this.#stateOwner = mask;
    if (!isSlice) this.routine.emit(this.#block(block, mask));
  }

  /** `kept` has the values that are used just after it. */
  #block(block: LoopBlock, mask: Mask, kept: readonly ValueId[] = []): Code {
    const outer = this.#mask;
    this.#mask = mask;
    const code = this.routine.capture(() => {
      const ordered = withLateLoads(block);
      if (this.#single) this.#writeRecycling(ordered, kept);
      else for (const it of ordered) this.#instruction(it);
    });
    this.#mask = outer;
    return code;
  }

  #instruction(it: LoopInstruction): void {
    if ("id" in it) this.#values[it.id] = this.#value(it, this.#uses[it.id] === 1);
    else this.routine.emit(this.#effect(it));
  }

  /** An instruction's locals are given back after the last use of what it defines. */
  #writeRecycling(block: LoopBlock, kept: readonly ValueId[]): void {
    const [{ routine }, taken, ending]: [this, number[], number[][]] = [this, [], []];
    const [outer, ends] = [routine.noteIn(taken), lazy(() => lastUses(block, kept))];
    for (let k = 0; k < block.length; k++) {
      this.#instruction(block[k]);
      for (const local of taken) (ending[ends()[k]] ??= []).push(local);
      taken.length = 0;
      if (ending[k]) routine.giveBack(ending[k]);
    }
    routine.noteIn(outer);
    outer?.push(...(ending[block.length] ?? []));
  }

  #value(it: Extract<LoopInstruction, { id: ValueId }>, once: boolean): Value {
    switch (it.kind) {
      case "constant":
      case "compute":
        return this.#lanes.step(it, this.#values, once);
      case "read":
        return this.#lanes.hold(this.#cell(it.cell).get, this.#single, once);
      case "load": {
        const uniform = (this.#single || this.#target.kernel.arrays[it.array].kind === "table") && !this.#wide;
        return this.#lanes.hold(this.#element(it).get, uniform, once);
      }
      case "real":
        return this.#lanes.hold(() => pair.both(int.toReal(this.#counters.whole(it.index))), true, once);
      case "input":
        return this.#ports.input(int.of(it.slot));
      case "inputAt":
        return this.#ports.input(this.#counters.whole(it.index));
      case "shared":
        return this.#ports.shared({ slot: it.slot, shift: this.#values[it.shift ?? -1] });
    }
  }

  #effect(it: Exclude<LoopInstruction, { id: ValueId }>): Code {
    const mask = this.#mask;
    switch (it.kind) {
      case "declare":
        this.#cells.set(it.cell, { place: this.#newLocals(), owner: mask });
        return this.#write(this.#cell(it.cell), it.value, mask);
      case "write":
        return this.#write(this.#cell(it.cell), it.value, this.#cells.get(it.cell)?.owner ?? this.#stateOwner);
      case "allocate":
        this.#scratch.set(it.array, mask);
        return [];
      case "store": {
        const owner = this.#scratch.get(it.array) ?? this.#stateOwner;
        return this.#write(this.#element(it), it.value, owner);
      }
      case "output": {
        const value = this.#lanes.settle(this.#values[it.value]);
        return this.#ports.output({ slot: it.slot, shift: this.#values[it.shift ?? -1] }, value, mask);
      }
      case "if":
        return this.#branch(it);
      case "loop":
        return this.#loop(it);
      case "repeat":
        return this.#repeat(it);
      case "range":
      case "each":
        return this.#sliced(it) ?? (it.kind === "range" ? this.#range(it) : this.#each(it));
      case "index":
      case "lookup":
      case "whole":
        this.#counters.define(it.counter, this.#whole(it));
        return [];
      case "routine":
        return this.#target.routineCalls[it.routine];
      case "host":
        return call(this.#target.module.imported("routine"), int.of(it.function));
      case "finish":
        if (!mask) return int.store(AT.finished, ZERO, int.of(1));
        return mask.map((lanes, vector) => {
          const address = AT.finished + vector * PAIR;
          return pair.store(address, ZERO, pair.or(pair.load(address), lanes));
        });
      case "call":
        this.#ports
          .call([it.time, ...it.state].map((id) => this.#values[id]))
          .forEach((slope, k) => (this.#values[it.ids[k]] = slope));
        return [];
    }
  }

  #branch({ condition, then, otherwise }: Extract<LoopInstruction, { kind: "if" }>): Code {
    const mask = this.#mask;
    if (!mask) return when(this.#holds(condition), this.#block(then, mask), this.#block(otherwise, mask));
    const side = (block: LoopBlock, narrow: typeof pair.and): Code => {
      if (block.length === 0) return [];
      const { parts } = this.#lanes.hold((vector) => narrow(mask[vector], partOf(this.#values[condition], vector)));
      return when(anyOf(parts), this.#block(block, parts));
    };
    return [side(then, pair.and), side(otherwise, pair.andNot)];
  }

  #loop({ body, condition }: Extract<LoopInstruction, { kind: "loop" }>): Code {
    const mask = this.#mask;
    if (!mask) return doWhile(this.#block(body, mask, [condition]), this.#holds(condition));
    const place = this.#newLocals();
    const inner = mask.map((_, vector) => place.get(vector));
    const turn = this.#block(body, inner);
    const narrow = inner.map((lanes, vector) =>
      place.set(vector, pair.and(lanes, partOf(this.#values[condition], vector))),
    );
    return [mask.map((lanes, vector) => place.set(vector, lanes)), doWhile([turn, narrow], anyOf(inner))];
  }

  #repeat({ counter, count, body }: Extract<LoopInstruction, { kind: "repeat" }>): Code {
    const local = this.#counters.open(counter, ZERO);
    const turn = [this.#block(body, this.#mask), set(local, int.add(get(local), int.of(1)))];
    return doWhile(turn, int.below(get(local), int.of(count)));
  }

  /** Hands a long loop to the team, with what it needs in memory. Sums are gathered slice by slice. */
  #sliced(loop: Parallel): Code | undefined {
    const { team } = this.#target;
    const needs = team && slicedNeeds(loop);
    if (!team || !needs) return undefined;
    const slice = new PartWriter({ ...this.#target, team: undefined }, { body: [loop] }, true);
    for (const id of needs.values) {
      const address = team.reserve();
      this.routine.emit(pair.store(address, ZERO, this.#values[id].parts[0]));
      slice.#values[id] = slice.#lanes.hold(() => pair.load(address), true);
    }
    for (const counter of needs.counters) {
      const address = team.reserve();
      this.routine.emit(int.store(address, ZERO, this.#counters.values[counter]));
      slice.#counters.define(counter, int.load(address));
    }
    // Two counters of its own hold the slice's ends. An `each` is cut at even places.
    const [turns, grain] = [loop.to.offset - loop.from.offset, loop.kind === "each" ? 2 : 1];
    const [from, to] = [0, 1].map((end): Index => {
      const grains = int.divide(
        int.mul(int.add(get(0), int.of(end)), int.of(Math.ceil(turns / grain))),
        int.of(SLICES),
      );
      slice.#counters.define(SLICE_END - end, int.min(int.mul(grains, int.of(grain)), int.of(turns)));
      return { offset: loop.from.offset, terms: [{ counter: SLICE_END - end, stride: 1 }] };
    });
    slice.routine.emit(slice.#effect({ ...loop, from, to }));
    const folds = (loop.kind === "each" ? loop.folds : []).map((fold) => ({ ...fold, parts: team.reserve(SLICES) }));
    for (const { id, parts } of folds)
      slice.routine.emit(pair.store(parts, int.mul(get(0), int.of(PAIR)), slice.#values[id].parts[0]));
    this.routine.emit(team.share(slice.routine));
    for (const { op, id, parts } of folds)
      this.#values[id] = this.#lanes.hold(
        () => times(SLICES, (k) => pair.load(parts + k * PAIR)).reduce((a, b) => pair[op](a, b)),
        true,
      );
    return [];
  }

  #range({ counter, from, to, backward, body }: Extract<LoopInstruction, { kind: "range" }>): Code {
    const moved = (index: Index): Code => this.#counters.whole({ ...index, offset: index.offset - Number(backward) });
    const limit = this.routine.integer(moved(backward ? from : to));
    const local = this.#counters.open(counter, moved(backward ? to : from));
    const more = backward ? int.less(limit, get(local)) : int.less(get(local), limit);
    return countWhile(local, more, backward ? -1 : 1, this.#block(body, undefined));
  }

  /** Two turns at a time, and then the odd one. */
  #each({ counter, from, to, body, folds }: Extract<LoopInstruction, { kind: "each" }>): Code {
    const { routine } = this;
    const totals = folds.map(() => routine.local());
    const foldIn = (k: number, value: Code): Code => set(totals[k], pair[folds[k].op](get(totals[k]), value));
    const turn = (wide: boolean): Code => {
      this.#wide = wide;
      const code = this.#block(
        body,
        undefined,
        folds.map(({ term }) => term),
      );
      this.#wide = false;
      return [code, folds.map(({ term }, k) => foldIn(k, this.#values[term].parts[0]))];
    };
    routine.emit(totals.map((total) => set(total, pair.of(0))));
    const last = routine.integer(this.#counters.whole({ ...to, offset: to.offset - 1 }));
    const local = this.#counters.open(counter, this.#counters.whole(from));
    routine.emit(countWhile(local, int.less(get(local), last), 2, turn(true)));
    // A sum and a maximum come out the same whichever lane is first, so both lanes then hold the total.
    routine.emit(totals.map((total, k) => foldIn(k, pair.swap(get(total)))));
    folds.forEach(({ id }, k) => (this.#values[id] = { parts: [get(totals[k])], uniform: true }));
    const isEven = from.terms.length + to.terms.length === 0 && (to.offset - from.offset) % 2 === 0;
    return isEven ? [] : when(int.not(int.sub(get(local), last)), turn(false));
  }

  #whole(it: Extract<LoopInstruction, { kind: "index" | "lookup" | "whole" }>): Code {
    if (it.kind === "whole") return int.ofReal(pair.lane(this.#values[it.value].parts[0], 0));
    if (it.kind === "index") return this.#counters.whole(it.index);
    return int.load(this.#target.variables.indices[it.table][0], this.#counters.whole(it.index, 4));
  }

  #element({ array, index }: { array: number; index: Index }): Place {
    return this.#target.variables.element(array, index, this.#counters.values, this.#wide);
  }

  /** Lanes outside the mask keep their values, unless the variable was made under this mask and they have none. */
  #write(place: Place, id: ValueId, owner: Mask): Code {
    const mask = this.#mask;
    return times(this.#lanes.vectors, (vector) => {
      const value = partOf(this.#values[id], vector);
      return place.set(vector, mask && mask !== owner ? blend(mask[vector], value, place.get(vector)) : value);
    });
  }

  #cell(cell: number): Place {
    return this.#cells.get(cell)?.place ?? this.#target.variables.stateCell(cell);
  }

  #newLocals(): Place {
    return inLocals(times(this.#lanes.vectors, () => this.routine.local()));
  }

  /** A single run's flag, as an integer. */
  #holds(flag: ValueId): Code {
    return pair.integer(this.#values[flag].parts[0], 0);
  }
}
