import type { LoopInstruction, ValueId } from "@ivim/core";
import { encode, functionOf, OP } from "./opcodes.ts";

// An `each` is interpreted one operation at a time over many turns, so that choosing the operation costs little.

type Each = Extract<LoopInstruction, { kind: "each" }>;

/** The turns that are taken together. Their temporaries should stay in the first cache. */
export const CHUNK = 256;

/** Where an operation finds one argument for all turns. */
export interface Operand {
  readonly base: number;
  /** The places of counters that move the base, each followed by its stride. */
  readonly terms: readonly number[];
  /** All bits set for an array, which moves on with the loop's counter. A temporary starts anew for each chunk. */
  readonly follows: 0 | -1;
  /** All bits set, unless it is a scalar. */
  readonly varies: 0 | -1;
}

export interface Operation {
  readonly op: number;
  target: Operand;
  readonly args: readonly Operand[];
  readonly function: number;
}

export interface VectorLoop {
  /** Where the code goes on after it. */
  exit: number;
  readonly operations: readonly Operation[];
  readonly folds: readonly { readonly isSum: boolean; readonly term: Operand; readonly place: number }[];
}

/** What the assembler knows of the code around the loop. */
export interface Surroundings {
  base(array: number): number;
  counter(counter: number): number;
  place(id: ValueId): number;
  reserve(length: number): number;
}

/** Gives undefined for a body that loads after it has stored. */
export function planVectorLoop({ body, counter, folds }: Each, around: Surroundings): VectorLoop | undefined {
  const operands = new Map<ValueId, Operand>();
  const uses = new Map<ValueId, number>();
  const read = [
    ...body.flatMap((it) => (it.kind === "compute" ? it.args : it.kind === "store" ? [it.value] : [])),
    ...folds.map(({ term }) => term),
  ];
  for (const id of read) uses.set(id, (uses.get(id) ?? 0) + 1);
  const operations: Operation[] = [];
  const stores: [target: Operand, id: ValueId, array: number][] = [];

  const operand = (id: ValueId): Operand =>
    operands.get(id) ?? { base: around.place(id), terms: [], follows: 0, varies: 0 };
  const inArray = ({ array, index }: Extract<LoopInstruction, { kind: "load" | "store" }>): Operand => ({
    base: around.base(array) + index.offset,
    terms: index.terms.filter((it) => it.counter !== counter).flatMap((it) => [around.counter(it.counter), it.stride]),
    follows: -1,
    varies: -1,
  });
  function define(id: ValueId, op: number, args: readonly Operand[], called = 0): void {
    const target: Operand = { base: around.reserve(CHUNK), terms: [], follows: 0, varies: -1 };
    operations.push({ op, target, args, function: called });
    operands.set(id, target);
  }

  for (const it of body) {
    if (it.kind === "store") stores.push([inArray(it), it.value, it.array]);
    else if (it.kind === "load" && stores.length === 0) operands.set(it.id, inArray(it));
    else if (it.kind !== "compute") return undefined;
    else {
      const [args, last] = [it.args.map(operand), operations.at(-1)];
      const product = it.op === "add" || it.op === "sub" ? args.lastIndexOf(last?.target as Operand) : -1;
      if (last?.op === OP.mul && product >= Number(it.op === "sub") && uses.get(it.args[product]) === 1) {
        operations.pop();
        const [addend, before] = [args[1 - product], operations.at(-1)];
        // Two products and a sum in one pass spare half the trips through memory.
        const joins =
          it.op === "add" &&
          before?.op === OP.addProduct &&
          before.target === addend &&
          uses.get(it.args[1 - product]) === 1;
        if (joins) define(it.id, OP.dot, [...(operations.pop() as Operation).args, ...last.args]);
        else define(it.id, it.op === "add" ? OP.addProduct : OP.subProduct, [...last.args, addend]);
      } else {
        define(it.id, encode(it.op, [0], args.length)[0], args, functionOf(it.op));
      }
    }
  }

  // The stores come last, so what they and the folds take straight from an array may have to be set aside first.
  if (stores.length > 0 && stores.length + folds.length > 1) {
    for (const id of [...stores.map(([, value]) => value), ...folds.map(({ term }) => term)])
      if (operand(id).follows) define(id, OP.copy, [operand(id)]);
  }
  const last = operations.at(-1);
  // A store that is made by the last operation goes ahead of the others, so none before it may be to its array.
  const direct = stores.find(
    ([, id, array], k) =>
      operand(id) === last?.target && uses.get(id) === 1 && stores.findIndex((store) => store[2] === array) === k,
  );
  if (last && direct) last.target = direct[0];
  for (const store of stores)
    if (store !== direct) operations.push({ op: OP.copy, target: store[0], args: [operand(store[1])], function: 0 });
  return {
    exit: 0,
    operations,
    folds: folds.map(({ op, term, id }) => ({ isSum: op === "add", term: operand(term), place: around.place(id) })),
  };
}
