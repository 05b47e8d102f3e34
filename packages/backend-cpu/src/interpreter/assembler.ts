import { eachInstruction, operandsOf, remember } from "@ivim/core";
import type { Index, LoopBlock, LoopInstruction, LoopKernel, ValueId } from "@ivim/core";
import { placeArrays } from "../js/script.ts";
import { Counters } from "./counters.ts";
import { encode, OP } from "./opcodes.ts";
import { planVectorLoop, type VectorLoop } from "./vector-loop.ts";
import { Writer } from "./writer.ts";

type Of<Kind> = Extract<LoopInstruction, { kind: Kind }>;

/** A value that has no place of its own yet: it is what a variable holds, until that is written. */
interface Alias {
  readonly id: ValueId;
  readonly variable: string;
}

/** Fewer turns than this are quicker one by one. */
const SHORTEST_VECTOR = 6;
/** A counted loop with no loop inside is written out up to this many instructions. Its tables are then free to read. */
const MOST_UNROLLED = 12_000;

function variableOf(it: LoopInstruction): string | undefined {
  return "cell" in it ? `cell ${it.cell}` : it.kind === "load" || it.kind === "store" ? `array ${it.array}` : undefined;
}

/** Turns a kernel into the interpreter's instructions. Every real has a place in one array, so a read costs nothing. */
export class Assembler {
  readonly writer: Writer;
  readonly counters: Counters;
  readonly bases: number[];
  readonly vectorLoops: VectorLoop[] = [];
  readonly entries: { start: number; step: number };
  readonly #routines: number[];
  readonly #cells = new Map<number, number>();
  #places: number[] = [];
  /** How many uses each value has that are still to be assembled. */
  #usesLeft: number[] = [];
  #aliases: Alias[] = [];

  constructor(kernel: LoopKernel, routines: readonly LoopBlock[][]) {
    const { bases, free } = placeArrays(kernel);
    this.bases = bases;
    this.writer = new Writer(free);
    this.counters = new Counters(this.writer, kernel.indices ?? []);
    this.#routines = routines.map((blocks) => this.#part(blocks, OP.back));
    this.entries = { start: this.#part([kernel.start], OP.end), step: this.#part([kernel.step], OP.end) };
  }

  #part(blocks: readonly LoopBlock[], last: number): number {
    const entry = this.writer.label();
    for (const block of blocks) {
      [this.#places, this.#usesLeft, this.#aliases] = [[], [], []];
      this.#expect(block, 1);
      this.#block(block);
    }
    this.writer.emit(last);
    return entry;
  }

  #expect(block: LoopBlock, change: number): void {
    const uses = this.#usesLeft;
    eachInstruction(block, (it) => operandsOf(it).forEach((id) => (uses[id] = (uses[id] ?? 0) + change)));
  }

  #block(block: LoopBlock): void {
    this.writer.label();
    this.counters.scoped(() => block.forEach((it) => this.#instruction(it)));
    this.writer.label();
  }

  #define(id: ValueId, op: number, ...operands: number[]): void {
    this.#places[id] = this.writer.define(id, op, ...operands);
  }

  #use(id: ValueId): number {
    this.#usesLeft[id]--;
    return this.#places[id];
  }

  #cell(cell: number): number {
    return remember(this.#cells, cell, () => this.writer.reserve());
  }

  #alias(id: ValueId, place: number, variable: string): void {
    this.#places[id] = place;
    this.#aliases.push({ id, variable });
  }

  /** Gives the values that stand for what is about to be overwritten places of their own, if they are still needed. */
  #detach(isOverwritten: (alias: Alias) => boolean): void {
    this.#aliases = this.#aliases.filter((alias) => {
      if (!(this.#usesLeft[alias.id] > 0)) return false;
      if (!isOverwritten(alias)) return true;
      this.#define(alias.id, OP.copy, this.#places[alias.id]);
      return false;
    });
  }

  #write(place: number, id: ValueId, variable: string): void {
    const source = this.#use(id);
    this.#detach((alias) => this.#places[alias.id] === place);
    if (this.writer.redirect(id, place)) this.#alias(id, place, variable);
    else this.writer.emit(OP.copy, place, source);
  }

  #compute({ id, op, args }: Of<"compute">): void {
    const places = args.map((arg) => this.#use(arg));
    const isSpent = (k: number): boolean => this.#usesLeft[args[k]] === 0 && args[0] !== args[1];
    const product = (op === "add" ? [1, 0] : op === "sub" ? [1] : []).find(
      (k) => isSpent(k) && this.writer.isLastProduct(args[k]),
    );
    if (product === undefined) return this.#define(id, ...encode(op, places, args.length));
    const other = 1 - product;
    this.#places[id] = this.writer.accumulate(
      id,
      op as "add" | "sub",
      places[other],
      isSpent(other) ? args[other] : undefined,
    );
  }

  #access(it: Of<"load" | "store">): void {
    const [index, variable] = [this.counters.resolve(it.index), variableOf(it) as string];
    const base = this.bases[it.array] + index.offset;
    if (index.terms.length === 0)
      return it.kind === "load" ? this.#alias(it.id, base, variable) : this.#write(base, it.value, variable);
    if (it.kind === "load") return this.#define(it.id, OP.load, base, ...this.counters.pair(index));
    const source = this.#use(it.value);
    this.#detach((alias) => alias.variable === variable);
    this.writer.emit(OP.store, source, base, ...this.counters.pair(index));
  }

  #instruction(it: LoopInstruction): unknown {
    const { writer, counters } = this;
    const shiftOf = ({ shift }: { shift?: ValueId }): number =>
      shift === undefined ? writer.constant(0) : this.#use(shift);
    const unmoved = ({ terms }: Index): number => counters.valueOf({ offset: 0, terms });
    switch (it.kind) {
      case "constant":
        return (this.#places[it.id] = writer.constant(it.value));
      case "compute":
        return this.#compute(it);
      case "read":
        return this.#alias(it.id, this.#cell(it.cell), variableOf(it) as string);
      case "declare":
      case "write":
        return this.#write(this.#cell(it.cell), it.value, variableOf(it) as string);
      case "allocate":
        return undefined;
      case "load":
      case "store":
        return this.#access(it);
      case "input":
        return this.#define(it.id, OP.input, it.slot, unmoved({ offset: 0, terms: [] }));
      case "inputAt":
        return this.#define(it.id, OP.input, it.index.offset, unmoved(it.index));
      case "shared":
        return this.#define(it.id, OP.shared, it.slot, shiftOf(it));
      case "output":
        return writer.emit(OP.output, this.#use(it.value), it.slot, shiftOf(it));
      case "call": {
        const first = writer.reserve(it.state.length);
        it.ids.forEach((id, k) => (this.#places[id] = first + k));
        writer.emit(OP.call, first, this.#use(it.time), it.state.length);
        return writer.code.push(...it.state.map((id) => this.#use(id)));
      }
      case "finish":
        return writer.emit(OP.finish);
      case "index":
        return counters.define(it.counter, it.index);
      case "lookup":
        return writer.emit(
          OP.lookup,
          counters.placeOf(it.counter),
          counters.tables[it.table] + it.index.offset,
          unmoved(it.index),
        );
      case "whole":
        return writer.emit(OP.whole, counters.placeOf(it.counter), this.#use(it.value));
      case "real":
        return this.#define(it.id, OP.real, unmoved(it.index), it.index.offset);
      case "routine":
      case "host":
        this.#detach((alias) => alias.variable.startsWith("array"));
        return it.kind === "host"
          ? writer.emit(OP.host, it.function)
          : writer.emit(OP.routine, this.#routines[it.routine]);
      default:
        return this.#nested(it);
    }
  }

  #nested(it: Of<"if" | "loop" | "repeat" | "range" | "each">): void {
    const written = new Set<string | undefined>();
    let [calls, loops, length] = [false, 0, 0];
    eachInstruction<LoopInstruction>([it], (inner) => {
      if (!("id" in inner)) written.add(variableOf(inner));
      calls ||= inner.kind === "routine" || inner.kind === "host";
      loops += Number("body" in inner);
      length++;
    });
    this.#detach(({ variable }) => written.has(variable) || (calls && variable.startsWith("array")));
    if (it.kind === "if") return this.#branch(it);
    if (it.kind === "repeat" && loops === 1 && it.count * length <= MOST_UNROLLED) return this.#writeOut(it);
    if (it.kind !== "loop") return this.#counted(it);
    const top = this.writer.label();
    this.#block(it.body);
    this.writer.emit(OP.when, top, this.#use(it.condition));
  }

  #branch({ condition, then, otherwise }: Of<"if">): void {
    const { writer } = this;
    const skip = writer.emit(OP.unless, 0, this.#use(condition));
    this.#block(then);
    const leave = otherwise.length > 0 ? writer.emit(OP.jump) : undefined;
    writer.code[skip] = writer.label();
    this.#block(otherwise);
    if (leave) writer.code[leave] = writer.label();
  }

  #writeOut({ counter, count, body }: Of<"repeat">): void {
    for (let turn = 0; turn < count; turn++) {
      this.counters.fixed.set(counter, turn);
      this.#block(body);
      this.#detach(() => false);
      if (turn + 1 < count) this.#expect(body, 1);
    }
    this.counters.fixed.delete(counter);
  }

  #counted(it: Of<"repeat" | "range" | "each">): void {
    const { writer, counters } = this;
    const ends = it.kind === "repeat" ? [0, it.count].map((offset) => ({ offset, terms: [] })) : [it.from, it.to];
    const [[from, to], counter] = [ends.map((end) => counters.valueOf(end)), counters.placeOf(it.counter)];
    const backward = it.kind === "range" && it.backward;
    const folds = it.kind === "each" ? it.folds : [];
    for (const { id } of folds) this.#define(id, OP.copy, writer.constant(0));
    const exit = writer.emit(OP.enter, 0, from, counter, to);
    if (backward) writer.emit(OP.move, counter, to, -1);
    const loop =
      it.kind === "each" &&
      planVectorLoop(it, {
        base: (array) => this.bases[array],
        counter: (number) => counters.placeOf(number),
        place: (id) => this.#places[id],
        reserve: (length) => writer.reserve(length),
      });
    if (loop) writer.emit(OP.vector, this.vectorLoops.push(loop) - 1, from, to, SHORTEST_VECTOR);
    const top = writer.label();
    this.#block(it.body);
    for (const { op, id, term } of folds) writer.emit(OP[op], this.#places[id], this.#places[id], this.#use(term));
    writer.emit(backward ? OP.countDown : OP.countUp, top, counter, backward ? from : to);
    writer.code[exit] = writer.label();
    if (loop) loop.exit = writer.label();
  }
}
