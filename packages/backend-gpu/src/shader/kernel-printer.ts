import {
  IvimError,
  type Block,
  type Index,
  type Instruction,
  type Kernel,
  type LoopInstruction,
  type Precision,
  type ValueId,
} from "@ivim/core";
import { OPERATIONS_PER_FUEL } from "../budget.ts";
import { defineReal, printArithmetic, realsOf } from "./arithmetic.ts";
import { cancellations } from "./cancellation.ts";
import { fuelFor, isRepeatable, worstTurns } from "./kernel-survey.ts";

/** Each shared value that is read ahead takes a register. */
const MOST_HOISTED = 32;

/**
 * A counted loop that comes to no more operations than this is written out. Its tables then become literals, and its
 * arrays registers, where a counter would keep both in memory.
 */
const MOST_UNROLLED = 1500;
/** One that indexes an array of `length` or more can be longer, since a GPU would keep that array in scratch memory. */
const SPILLING = { length: 48, turns: 12, operations: 16_000 };

/** Spells a quicker way to a shared value than `readShared`, if the target has one. */
export type DirectRead = (slot: number) => string | undefined;

interface ArrayAccess {
  load(index: string): string;
  store(index: string, value: string): string;
}

const printSlot = (slot: number, shift?: ValueId): string =>
  shift === undefined ? `${slot}` : `${slot} + whole(v${shift})`;

/** Prints a kernel's blocks. Its arrays get variables while there is `room`, in reals, and are spilt after that. */
export class KernelPrinter {
  readonly declarations: string[] = [];
  readonly arrays: ArrayAccess[];
  /** Reads of shared values that are made once, ahead of the steps. */
  readonly hoisted = new Map<number, string>();
  tables: number[] = [];
  spiltSize = 0;
  readonly #precision: Precision;
  readonly #readDirectly?: DirectRead;
  readonly #cancellations: Set<ValueId>;
  readonly #layouts: Kernel["arrays"];
  /** The counters of the loops that are being written out. */
  readonly #counters = new Map<number, number>();

  constructor(kernel: Kernel, precision: Precision, room: number, readDirectly?: DirectRead) {
    this.#readDirectly = readDirectly;
    this.#precision = precision;
    this.#layouts = kernel.arrays;
    this.#cancellations = cancellations(kernel);
    this.arrays = kernel.arrays.map((layout, k): ArrayAccess => {
      if (layout.kind !== "table" && layout.length <= room) {
        room -= layout.length;
        this.declarations.push(`var<private> a${k}: array<Real, ${Math.max(layout.length, 1)}>;`);
        return { load: (index) => `a${k}[${index}]`, store: (index, value) => `a${k}[${index}] = ${value};` };
      }
      const base = layout.kind === "table" ? this.tables.length : this.spiltSize;
      if (layout.kind === "table") this.tables = this.tables.concat(layout.values);
      else this.spiltSize += layout.length;
      return {
        load: (index) => `${layout.kind === "table" ? "readShared" : "readSpilt"}(${base} + ${index})`,
        store: (index, value) => `writeSpilt(${base} + ${index}, ${value});`,
      };
    });
  }

  block(block: Block): string {
    return block.map((instruction) => this.#instruction(instruction)).join("\n");
  }

  /** Runs a block, which pays for itself, and then `after`; and again while `condition` holds. */
  loop(block: Block, condition: string, after = ""): string {
    const body = `spent += ${Math.ceil(1 + fuelFor(block, this.#precision))};\n${this.block(block)}\n${after}`;
    // After a `break`, SwiftShader repeats a run's last turn until its neighbours have left too, and keeps the results.
    // Where they could differ, the way out must be at the top, which is slower.
    if (isRepeatable(block)) return `while (true) {\n${body}\nif (!(${condition})) { break; }\n}`;
    return `for (var again: bool = true; again; ) {\n${body}\nagain = ${condition};\n}`;
  }

  #shared(slot: number, shift?: ValueId): string {
    const direct = shift === undefined ? this.#readDirectly?.(slot) : undefined;
    const read = direct ?? `readShared(${printSlot(this.tables.length + slot, shift)})`;
    if (shift !== undefined || this.hoisted.size >= MOST_HOISTED) return read;
    this.hoisted.set(slot, `let shared${slot}: Real = ${read};`);
    return `shared${slot}`;
  }

  /** An index: a number, if all its counters are known. */
  #index({ offset, terms }: Index): number | string {
    const known = terms.reduce(
      (total, { counter, stride }) => total + stride * (this.#counters.get(counter) ?? 0),
      offset,
    );
    const open = terms.filter(({ counter }) => !this.#counters.has(counter));
    return open.length === 0
      ? known
      : [known, ...open.map(({ counter, stride }) => `${stride} * n${counter}`)].join(" + ");
  }

  #load(array: number, index: number | string): string {
    const layout = this.#layouts[array];
    const isLiteral = layout.kind === "table" && typeof index === "number";
    return isLiteral ? realsOf(this.#precision).literal(layout.values[index]) : this.arrays[array].load(`${index}`);
  }

  #repeat({ counter, count, body }: Extract<Instruction, { kind: "repeat" }>): string {
    const spills = body.some((each) => {
      if (each.kind !== "load" && each.kind !== "store") return false;
      const { kind, length } = this.#layouts[each.array];
      return kind !== "table" && length >= SPILLING.length && each.index.terms.length > 0;
    });
    const operations = count * fuelFor(body, this.#precision) * OPERATIONS_PER_FUEL;
    const isSmall = operations <= (spills && count <= SPILLING.turns ? SPILLING.operations : MOST_UNROLLED);
    if (!isSmall || worstTurns(body) > 0) return countTo(count, `n${counter}`, this.block(body));
    const turns = Array.from({ length: count }, (_, turn) => {
      this.#counters.set(counter, turn);
      return `{\n${this.block(body)}\n}`;
    });
    this.#counters.delete(counter);
    return turns.join("\n");
  }

  #instruction(step: Instruction | Extract<LoopInstruction, { kind: "whole" }>): string {
    switch (step.kind) {
      case "whole":
        return `let n${step.counter}: i32 = whole(v${step.value});`;
      case "constant":
      case "compute":
        return printArithmetic(step, this.#precision, this.#cancellations.has(step.id) ? "exact" : "quick");
      case "declare":
        return `var c${step.cell}: Real = v${step.value};`;
      case "read":
        return defineReal(step.id, `c${step.cell}`);
      case "write":
        return `c${step.cell} = v${step.value};`;
      case "allocate":
        // Arrays are declared once, outside: here, WGSL would clear them on every pass.
        return "";
      case "load":
        return defineReal(step.id, this.#load(step.array, this.#index(step.index)));
      case "store":
        return this.arrays[step.array].store(`${this.#index(step.index)}`, `v${step.value}`);
      case "input":
        return defineReal(step.id, `readInput(${step.slot})`);
      case "shared":
        return defineReal(step.id, this.#shared(step.slot, step.shift));
      case "output":
        return `${step.shift === undefined ? "writeOutput" : "writeShifted"}(${printSlot(step.slot, step.shift)}, v${step.value});`;
      case "if": {
        const otherwise = step.otherwise.length > 0 ? ` else {\n${this.block(step.otherwise)}\n}` : "";
        return `if (v${step.condition}) {\n${this.block(step.then)}\n}${otherwise}`;
      }
      case "loop":
        return this.loop(step.body, `v${step.condition}`);
      case "repeat":
        return this.#repeat(step);
      case "finish":
        return "done = true;";
      case "call":
        throw new IvimError(
          "unsupported",
          'A GPU cannot call a function. Give equations as text, or use backend: "cpu".',
        );
    }
  }
}

/** The count is hidden from the compiler: Mesa 22 gives wrong answers for some nested loops that it has unrolled. */
export const countTo = (count: number, i: string, body: string): string =>
  `for (var ${i}: i32 = 0; ${i} < ${count} + i32(zero); ${i}++) {\n${body}\n}`;

/** At a shader's end, it defines `loopsHeld`: whether the driver still lets loops run to their end. */
export const CANARY = `var canary: u32 = 1u;
${countTo(3, "i", "canary = canary * canary + 1u;")}
let loopsHeld: bool = canary == 26u;`;
