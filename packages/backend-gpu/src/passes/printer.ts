import { blocksOf, eachInstruction, IvimError, layOutArrays, operandsOf, PREDICATES, remember } from "@ivim/core";
import type { Arithmetic, Index, Kernel, LoopBlock, LoopInstruction, LoopKernel, Precision, ValueId } from "@ivim/core";
import { defineReal, printArithmetic, realsOf, widened } from "../shader/arithmetic.ts";
import { cancellations } from "../shader/cancellation.ts";
import { countTo } from "../shader/kernel-printer.ts";
import { firstOf, turnsOf } from "./plan.ts";

type Each = Extract<LoopInstruction, { kind: "each" }>;

/** The first of a run's whole numbers. Its counters follow. */
export const WHOLE = { stretch: 0, pass: 1, back: 2, done: 3, counters: 4 } as const;

/** The values that some instructions use, and do not define. */
function needsOf(block: LoopBlock, further: readonly ValueId[]): ValueId[] {
  const [used, defined] = [new Set(further), new Set<ValueId>()];
  eachInstruction(block, (it) => {
    for (const id of operandsOf(it)) used.add(id);
    if ("id" in it) defined.add(it.id);
    if (it.kind === "each") for (const { id } of it.folds) defined.add(id);
  });
  return [...used].filter((id) => !defined.has(id));
}

/**
 * Prints the pieces of a kernel that is cut into passes. What one piece hands to another goes through the run's memory,
 * as `reals[base + …]` and `wholes[first + …]`.
 */
export class PiecePrinter {
  /** The kernel's tables, which lie ahead of the shared values. */
  readonly tables: number[] = [];
  realCount: number;
  wholeCount: number = WHOLE.counters;
  readonly #precision: Precision;
  readonly #kernel: LoopKernel;
  readonly #places: number[];
  readonly #indexPlaces: number[];
  readonly #cancellations: Set<ValueId>;
  readonly #definitions = new Map<ValueId, LoopInstruction>();
  readonly #slots = new Map<string, number>();
  /** The cells and counters that are variables of the piece that is being printed. */
  readonly #locals = new Set<string>();

  constructor(kernel: LoopKernel, precision: Precision) {
    const { places, size } = layOutArrays(kernel);
    const inTables = (values: Iterable<number>): number => {
      const first = this.tables.length;
      for (const value of values) this.tables.push(value);
      return first;
    };
    this.#kernel = kernel;
    this.#precision = precision;
    this.realCount = size;
    this.#places = kernel.arrays.map((array, k) => (array.kind === "table" ? inTables(array.values) : places[k]));
    this.#indexPlaces = (kernel.indices ?? []).map(inTables);
    this.#cancellations = cancellations({ start: [], step: blocksOf(kernel).flat() } as unknown as Kernel);
    eachInstruction(blocksOf(kernel).flat(), (it) => "id" in it && this.#definitions.set(it.id, it));
  }

  /** Takes note of what a piece needs from others. All pieces must be noted before any is printed. */
  note(block: LoopBlock, further: readonly ValueId[] = []): void {
    for (const id of needsOf(block, further)) if (this.#definitions.get(id)?.kind !== "constant") this.slotOf(`v${id}`);
  }

  /** Fetches those values. */
  prologue(block: LoopBlock, further: readonly ValueId[] = []): string {
    const fetch = (id: ValueId): string => {
      const definition = this.#definitions.get(id);
      if (definition?.kind === "constant") return printArithmetic(definition, this.#precision);
      const slot = this.slotOf(`v${id}`);
      return this.#isFlag(id) ? `let v${id}: bool = whole(${slot}) != 0;` : defineReal(id, slot);
    };
    return needsOf(block, further).map(fetch).join("\n");
  }

  slotOf(name: string): string {
    return `reals[base + ${remember(this.#slots, name, () => this.realCount++)}]`;
  }

  counter(counter: number): string {
    const name = `n${counter}`;
    return this.#locals.has(name) ? name : `wholes[first + ${remember(this.#slots, name, () => this.wholeCount++)}]`;
  }

  /** Defines a counter that no other piece sees. */
  localCounter(counter: number, value: string): string {
    this.#locals.add(`n${counter}`);
    return `let n${counter}: i32 = ${value};`;
  }

  /** With `isOpen`, other pieces can see the cells, counters and values that it defines. */
  block(block: LoopBlock, isOpen = false): string {
    const print = (it: LoopInstruction): string => {
      const isHandedOn = isOpen && "id" in it && this.#slots.has(`v${it.id}`);
      const value =
        isHandedOn && (this.#isFlag(it.id) ? `select(${this.real("0")}, ${this.real("1")}, v${it.id})` : `v${it.id}`);
      return this.#instruction(it, isOpen) + (value ? `\n${this.slotOf(`v${it.id}`)} = ${value};` : "");
    };
    return block.map(print).join("\n");
  }

  real(whole: string): string {
    return widened(`f32(${whole})`, this.#precision);
  }

  /** Adds a term to a total, or takes the larger. */
  fold(op: Each["folds"][number]["op"], total: string, term: string): string {
    const reals = realsOf(this.#precision);
    return `${total} = ${reals.quick[op]?.(total, term) ?? `op_${op}(${total}, ${term})`};`;
  }

  #isFlag(id: ValueId): boolean {
    const definition = this.#definitions.get(id);
    return definition?.kind === "compute" && PREDICATES.has(definition.op);
  }

  #index({ offset, terms }: Index, from = 0): string {
    return [from + offset, ...terms.map(({ counter, stride }) => `(${stride}) * ${this.counter(counter)}`)].join(" + ");
  }

  #cell(cell: number): string {
    return this.#locals.has(`c${cell}`) ? `c${cell}` : this.slotOf(`c${cell}`);
  }

  #setCounter(counter: number, value: string, isOpen: boolean): string {
    return isOpen ? `${this.counter(counter)} = ${value};` : this.localCounter(counter, value);
  }

  #counted(it: Extract<LoopInstruction, { kind: "repeat" | "range" | "each" }>, ending = (): string => ""): string {
    const [turn, turns] = [`turn${it.counter}`, turnsOf(it)];
    const step = it.kind === "range" && it.backward ? `${turns - 1} - ${turn}` : turn;
    const counter = this.localCounter(it.counter, `${firstOf(it)} + ${step}`);
    return countTo(turns, turn, `${counter}\n${this.block(it.body)}\n${ending()}`);
  }

  #each(it: Each): string {
    const { folds } = it;
    return [
      ...folds.map(({ id }) => `var total${id}: Real = Real(0.0);`),
      this.#counted(it, () => folds.map(({ op, id, term }) => this.fold(op, `total${id}`, `v${term}`)).join("\n")),
      ...folds.map(({ id }) => defineReal(id, `total${id}`)),
    ].join("\n");
  }

  #instruction(it: LoopInstruction, isOpen: boolean): string {
    const slot = ({ slot, shift }: { slot: number; shift?: ValueId }, from = 0): string =>
      `${from + slot}${shift === undefined ? "" : ` + whole(v${shift})`}`;
    switch (it.kind) {
      case "constant":
      case "compute":
        return printArithmetic(it as Arithmetic, this.#precision, this.#cancellations.has(it.id) ? "exact" : "quick");
      case "declare":
        if (!isOpen) this.#locals.add(`c${it.cell}`);
        return `${isOpen ? this.#cell(it.cell) : `var c${it.cell}: Real`} = v${it.value};`;
      case "read":
        return defineReal(it.id, this.#cell(it.cell));
      case "write":
        return `${this.#cell(it.cell)} = v${it.value};`;
      case "allocate":
        return "";
      case "load": {
        const place = this.#index(it.index, this.#places[it.array]);
        return defineReal(
          it.id,
          this.#kernel.arrays[it.array].kind === "table" ? `readShared(${place})` : `reals[base + ${place}]`,
        );
      }
      case "store":
        return `reals[base + ${this.#index(it.index, this.#places[it.array])}] = v${it.value};`;
      case "input":
        return defineReal(it.id, `inputs[${it.slot} * dispatch.runs + run]`);
      case "inputAt":
        return defineReal(it.id, `inputs[(${this.#index(it.index)}) * dispatch.runs + run]`);
      case "shared":
        return defineReal(it.id, `readShared(${slot(it, this.tables.length)})`);
      case "output":
        return `writeOutput(${slot(it)}, v${it.value});`;
      case "real":
        return defineReal(it.id, this.real(this.#index(it.index)));
      case "index":
        return this.#setCounter(it.counter, this.#index(it.index), isOpen);
      case "lookup":
        return this.#setCounter(
          it.counter,
          `whole(readShared(${this.#index(it.index, this.#indexPlaces[it.table])}))`,
          isOpen,
        );
      case "whole":
        return this.#setCounter(it.counter, `whole(v${it.value})`, isOpen);
      case "if":
        return `if (v${it.condition}) {\n${this.block(it.then)}\n} else {\n${this.block(it.otherwise)}\n}`;
      case "loop":
        return `for (var again: bool = true; again; ) {\n${this.block(it.body)}\nagain = v${it.condition};\n}`;
      case "repeat":
      case "range":
        return this.#counted(it);
      case "each":
        return this.#each(it);
      case "finish":
        return `wholes[first + ${WHOLE.done}] = 1;`;
      default:
        throw new IvimError(
          "unsupported",
          'A GPU cannot call a function. Give equations as text, or use backend: "cpu".',
        );
    }
  }
}
