import { add, and, lt, type Expr } from "../expression/expr.ts";
import type { Cell, KernelArray, Position, RunBuilder, Table } from "./builder.ts";
import type { ArrayLayout, Formulas, Index, Kernel, ValueId } from "./form.ts";
import type { KernelRoutine, LoopKernel } from "./loop-form.ts";
import type { Loops } from "./loops.ts";
import { prune } from "./prune.ts";
import { recordedLoops } from "./record-loops.ts";
import { indexOf, Tape } from "./tape.ts";

/** The two parts of a kernel, as builder calls. */
export interface KernelParts {
  start(): void;
  step(): void;
}

/** Records a whole kernel, for an engine that has `compileLoops`. */
export interface LoopRunBuilder extends RunBuilder {
  readonly loops: Loops;
  input(slot: Position): Expr;
  /** Code that puts the results of formulas in a row. It is emitted once, wherever it is used. */
  routine(formulas: Formulas, rows: Record<"time" | "state" | "parameter" | "results", KernelArray>): () => void;
  /** The same for any code that uses only state. It is recorded after the rest of the kernel, the latest first. */
  procedure(build: () => void): () => void;
  /** Calls the host's next function, with these arrays. The functions are numbered in the order of these calls. */
  host(arrays: readonly KernelArray[]): void;
}

/** Records a kernel. `define` declares the state and returns the code. */
export function recordLoopKernel(define: (k: LoopRunBuilder) => KernelParts): LoopKernel {
  const recorder = new Recorder();
  return prune(recorder.kernel(define(recorder)));
}

/** Records a kernel that any backend can run. */
export const recordKernel = recordLoopKernel as (define: (k: RunBuilder) => KernelParts) => Kernel;

const spell = ({ offset, terms }: Index): string =>
  terms.reduce((text, { counter, stride }) => `${text} ${counter}*${stride}`, String(offset));

class Recorder implements LoopRunBuilder {
  readonly #tape = new Tape();
  readonly #values = this.#tape.values;
  readonly #stateCells: number[] = [];
  readonly #arrays: ArrayLayout[] = [];
  readonly #numbers = new Map<KernelArray, number>();
  readonly #routines: KernelRoutine[] = [];
  readonly #unrecorded: [routine: number, build: () => void][] = [];
  readonly #indices: Int32Array[] = [];
  readonly #hostArrays: number[][] = [];
  #cells = 0;
  readonly loops = recordedLoops(this.#tape, this.#indices, (length) => this.array(1, length));

  kernel(parts: KernelParts): LoopKernel {
    const start = this.#tape.block(() => parts.start());
    const step = this.#tape.block(() => parts.step());
    for (const [routine, build] of this.#unrecorded.reverse())
      this.#routines[routine] = { body: this.#tape.block(build) };
    return {
      stateCells: this.#stateCells,
      arrays: this.#arrays,
      start,
      step,
      routines: this.#routines,
      indices: this.#indices,
      hostArrays: this.#hostArrays,
    };
  }

  cell(initial: Expr): Cell {
    const cell = this.#cells++;
    this.#tape.emit({ kind: "declare", cell, value: this.#values.real(initial) });
    return this.#cellAccess(cell);
  }

  stateCell(): Cell {
    this.#stateCells.push(this.#cells);
    return this.#cellAccess(this.#cells++);
  }

  array(rows: number, columns = 1): KernelArray {
    this.#tape.emit({ kind: "allocate", array: this.#arrays.length });
    return this.#newArray({ kind: "scratch", length: rows * columns }, columns);
  }

  stateArray(rows: number, columns = 1): KernelArray {
    return this.#newArray({ kind: "state", length: rows * columns }, columns);
  }

  table(rows: readonly (readonly number[])[]): Table {
    let array: KernelArray | undefined;
    const stored = (values: number[]): KernelArray =>
      this.#newArray({ kind: "table", length: values.length, values }, rows[0].length);
    return {
      get: (row, column = 0) =>
        typeof row === "number" && typeof column === "number"
          ? rows[row][column]
          : (array ??= stored(rows.flat())).get(row, column),
    };
  }

  pin(value: Expr): Expr {
    if (typeof value !== "number") this.#values.real(value);
    return value;
  }

  when(condition: Expr, then: () => void, otherwise?: () => void): void {
    if (typeof condition === "number") return condition !== 0 ? then() : otherwise?.();
    const tape = this.#tape;
    const flag = this.#values.flag(condition);
    tape.emit({
      kind: "if",
      condition: flag,
      then: tape.block(then),
      otherwise: otherwise ? tape.block(otherwise) : [],
    });
  }

  loop(limit: number, build: () => Expr): void {
    const turns = this.cell(0);
    let condition = 0;
    const body = this.#tape.block(() => {
      const again = build();
      const turn = add(turns.get(), 1);
      turns.set(turn);
      condition = this.#values.flag(and(again, lt(turn, limit)));
    });
    this.#tape.emit({ kind: "loop", body, condition, limit });
  }

  repeat(count: number, build: (position: Position) => void): void {
    if (count <= 1) return count === 1 ? build(0) : undefined;
    const counter = this.#tape.newCounter();
    this.#tape.emit({ kind: "repeat", counter, count, body: this.#tape.block(() => build({ counter, offset: 0 })) });
  }

  input(slot: Position): Expr {
    return this.#tape.define((id) =>
      typeof slot === "number" ? { kind: "input", id, slot } : { kind: "inputAt", id, index: indexOf(slot) },
    );
  }

  shared(slot: number, shift: Expr = 0): Expr {
    const place = this.#place(slot, shift);
    return this.#tape.read("shared", `${place.slot} ${place.shift}`, (id) => ({ kind: "shared", id, ...place }));
  }

  output(slot: number, value: Expr, shift: Expr = 0): void {
    this.#tape.emit({ kind: "output", ...this.#place(slot, shift), value: this.#values.real(value) });
  }

  call(time: Expr, state: readonly Expr[]): Expr[] {
    const results = state.map(() => this.#tape.newLeaf());
    this.#tape.emit({
      kind: "call",
      time: this.#values.real(time),
      state: state.map((value) => this.#values.real(value)),
      ids: results.map((leaf) => leaf.index),
    });
    return results;
  }

  finish(): void {
    this.#tape.emit({ kind: "finish" });
  }

  routine(formulas: Formulas, rows: Parameters<LoopRunBuilder["routine"]>[1]): () => void {
    const [time, state, parameter, results] = this.#numbersOf([rows.time, rows.state, rows.parameter, rows.results]);
    const routine = this.#routines.push({ formulas, arrays: { time, state, parameter, results } }) - 1;
    return () => {
      this.#tape.emit({ kind: "routine", routine });
      this.#tape.forget(`array ${results}`);
    };
  }

  procedure(build: () => void): () => void {
    const routine = this.#routines.push({ body: [] }) - 1;
    this.#unrecorded.push([routine, build]);
    return () => {
      this.#tape.emit({ kind: "routine", routine });
      this.#tape.forget();
    };
  }

  host(arrays: readonly KernelArray[]): void {
    this.#tape.emit({ kind: "host", function: this.#hostArrays.push(this.#numbersOf(arrays)) - 1 });
    this.#tape.forget();
  }

  #numbersOf(arrays: readonly KernelArray[]): number[] {
    return arrays.map((array) => this.#numbers.get(array) as number);
  }

  #place(slot: number, shift: Expr): { slot: number; shift?: ValueId } {
    return typeof shift === "number" ? { slot: slot + shift } : { slot, shift: this.#values.real(shift) };
  }

  #cellAccess(cell: number): Cell {
    const [tape, name] = [this.#tape, `cell ${cell}`];
    return {
      get: () => tape.read(name, "", (id) => ({ kind: "read", id, cell })),
      set: (value) => {
        tape.emit({ kind: "write", cell, value: this.#values.real(value) });
        tape.forget(name);
      },
    };
  }

  #newArray(layout: ArrayLayout, columns: number): KernelArray {
    const array = this.#arrays.push(layout) - 1;
    const [tape, name] = [this.#tape, `array ${array}`];
    const access: KernelArray = {
      get(row, column = 0) {
        const index = indexOf(row, columns, column);
        return tape.read(name, spell(index), (id) => ({ kind: "load", id, array, index }));
      },
      set: (row, column, value) => {
        tape.emit({ kind: "store", array, index: indexOf(row, columns, column), value: this.#values.real(value) });
        tape.forget(name);
      },
    };
    this.#numbers.set(access, array);
    return access;
  }
}
