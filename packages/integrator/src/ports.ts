import { add, rowOf, unrolling, VectorSpace, withLoops } from "@ivim/core";
import type {
  Expr,
  KernelArray,
  KernelBuilder,
  KernelVector,
  LoopBuilder,
  LoopRunBuilder,
  Position,
  VectorCell,
} from "@ivim/core";
import type { Design, HostBinding } from "./design.ts";
import { SETTING, sharedSlots, type SharedSlots } from "./slots.ts";
import type { Span } from "./span.ts";

/** More are copied in a loop, as where a field starts from a formula in a varied parameter. */
const FEW_INPUTS = 16;

/** A vector in an array of its own, which a routine or the host can see. */
export interface Buffer {
  readonly array: KernelArray;
  readonly vector: VectorCell;
}

/** A kernel's dealings with the outside, while it is being recorded. */
export class Ports {
  readonly design: Design;
  readonly recorder: LoopRunBuilder;
  /** State that is declared through these is not handed from one batch of steps to the next. */
  readonly k: LoopBuilder;
  readonly vectors: VectorSpace;
  readonly slots: SharedSlots;
  readonly span: Span;
  readonly bindings: HostBinding[] = [];
  /** The first slot of the data. A solve moves it past its snapshot, once that is laid out. */
  firstData: number;

  constructor(recorder: LoopRunBuilder, design: Design) {
    this.design = design;
    this.recorder = recorder;
    this.k = this.looping(recorder);
    this.vectors = new VectorSpace(this.k, design.problem.size);
    this.slots = sharedSlots(design.problem);
    this.firstData = this.slots.snapshot;
    const read = (name: keyof typeof SETTING): PropertyDescriptor => ({ get: () => this.setting(name) });
    const times = { start: read("start"), end: read("end"), length: read("length"), stepFloor: read("stepFloor") };
    // A value belongs to the block that read it, so each use reads anew.
    this.span = Object.defineProperties({ direction: design.direction, precision: design.precision }, times) as Span;
  }

  /** A builder with the loops that the design calls for. */
  looping(k: KernelBuilder): LoopBuilder {
    return this.design.unrolled ? unrolling(k) : withLoops(k, this.recorder.loops);
  }

  setting(name: keyof typeof SETTING): Expr {
    return this.recorder.shared(SETTING[name]);
  }

  /** One of the lists in the data. `at` gives the number at `place + offset`. */
  list(number: number): { readonly rows: Expr; at(place: Expr, offset?: number): Expr } {
    const { recorder, firstData } = this;
    const [start, rows] = [0, 1].map((entry) => recorder.shared(firstData + 2 * number + entry));
    return { rows, at: (place, offset = 0) => recorder.shared(firstData + offset, add(start, place)) };
  }

  /** Copies shared numbers. */
  read(slot: number, count: number, put: (i: Position, value: Expr) => void): void {
    this.k.range(0, count, (i) => put(i, this.recorder.shared(slot, this.k.realOf(i))), "any");
  }

  /** Copies those inputs whose slots, in `varied`, are among so many from `first` on. */
  readInputs(varied: readonly number[], first: number, count: number, put: (i: Position, value: Expr) => void): void {
    const { k, recorder } = this;
    const inputs = varied.flatMap((slot, input) => (slot >= first && slot < first + count ? [input] : []));
    if (inputs.length <= FEW_INPUTS)
      return inputs.forEach((input) => put(varied[input] - first, recorder.input(input)));
    const [from, to] = [inputs, inputs.map((input) => varied[input] - first)].map((list) =>
      k.indices(Int32Array.from(list)),
    );
    k.range(0, inputs.length, (j) => put(to.at(j), recorder.input(from.at(j))), "any");
  }

  /** Puts out a vector, from `slot + shift` on. */
  write(slot: number, vector: KernelVector, shift: Expr = 0): void {
    const { k, recorder } = this;
    const put = (i: Position): void =>
      typeof i === "number"
        ? recorder.output(slot + i, vector.entry(i), shift)
        : recorder.output(slot, vector.entry(i), add(shift, k.realOf(i)));
    k.range(0, this.vectors.size, put, "any");
  }

  buffer(array = this.k.array(1, this.vectors.size)): Buffer {
    return { array, vector: this.vectors.inRow(rowOf(array)) };
  }

  /** Calls the host. It gets the numbers in one array, which it can change, and then the other arrays. */
  callHost(binding: HostBinding, numbers: readonly Expr[], arrays: readonly KernelArray[]): (place: number) => Expr {
    const row = this.k.array(numbers.length);
    numbers.forEach((value, place) => row.set(place, 0, value));
    this.bindings.push(binding);
    this.recorder.host([row, ...arrays]);
    return (place) => row.get(place);
  }

  /** A copy of a vector that the host can see. */
  shown(value: KernelVector): Buffer {
    const buffer = this.buffer();
    buffer.vector.set(value);
    return buffer;
  }
}
