import type { Kernel, ValueId } from "./form.ts";
import type { LoopBlock, LoopInstruction, LoopKernel } from "./loop-form.ts";

/** The values that an instruction itself uses. A loop's condition and terms count as the loop's. */
export function operandsOf(instruction: LoopInstruction): readonly ValueId[] {
  switch (instruction.kind) {
    case "compute":
      return instruction.args;
    case "declare":
    case "write":
    case "store":
    case "whole":
      return [instruction.value];
    case "shared":
      return instruction.shift === undefined ? [] : [instruction.shift];
    case "output":
      return instruction.shift === undefined ? [instruction.value] : [instruction.value, instruction.shift];
    case "call":
      return [instruction.time, ...instruction.state];
    case "if":
    case "loop":
      return [instruction.condition];
    case "each":
      return instruction.folds.map(({ term }) => term);
    default:
      return [];
  }
}

/** Calls `visit` on every instruction of a block, nested ones too. */
export function eachInstruction<I extends LoopInstruction>(block: readonly I[], visit: (instruction: I) => void): void {
  for (const instruction of block) {
    visit(instruction);
    if (instruction.kind === "if") {
      eachInstruction(instruction.then as readonly I[], visit);
      eachInstruction(instruction.otherwise as readonly I[], visit);
    } else if ("body" in instruction) eachInstruction(instruction.body as readonly I[], visit);
  }
}

/** `start`, `step` and the bodies of the procedures. */
export const blocksOf = ({ start, step, routines = [] }: LoopKernel): LoopBlock[] => [
  start,
  step,
  ...routines.flatMap((routine) => ("body" in routine ? [routine.body] : [])),
];

const LOOP_KINDS = new Set(["range", "each", "index", "lookup", "whole", "real", "inputAt", "routine", "host"]);

/** Whether a kernel has only the instructions that every backend knows. */
export function isBasic(kernel: LoopKernel, allowing?: LoopInstruction["kind"]): kernel is Kernel {
  let basic = true;
  eachInstruction(
    [...kernel.start, ...kernel.step],
    ({ kind }) => (basic &&= kind === allowing || !LOOP_KINDS.has(kind)),
  );
  return basic;
}

/** Drops the values and cells that have no effect, such as the time in an autonomous problem. */
export function prune(kernel: LoopKernel): LoopKernel {
  const definitions: LoopInstruction[] = [];
  const writes: ValueId[][] = [];
  const pending: ValueId[] = [];
  const survey = (instruction: LoopInstruction): void => {
    if ("id" in instruction) definitions[instruction.id] = instruction;
    else if ("cell" in instruction) (writes[instruction.cell] ??= []).push(instruction.value);
    else pending.push(...operandsOf(instruction));
  };
  for (const block of blocksOf(kernel)) eachInstruction(block, survey);

  const liveValues = new Set<ValueId>();
  const liveCells = new Set<number>();
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    const definition = definitions[id];
    if (!definition || liveValues.has(id)) continue;
    liveValues.add(id);
    if (definition.kind !== "read") pending.push(...operandsOf(definition));
    else if (!liveCells.has(definition.cell)) {
      liveCells.add(definition.cell);
      pending.push(...(writes[definition.cell] ?? []));
    }
  }

  const isLive = (instruction: LoopInstruction): boolean =>
    "id" in instruction ? liveValues.has(instruction.id) : !("cell" in instruction) || liveCells.has(instruction.cell);
  const keep = (block: LoopBlock): LoopBlock =>
    block.filter(isLive).map((instruction) => {
      if (instruction.kind === "if") {
        return { ...instruction, then: keep(instruction.then), otherwise: keep(instruction.otherwise) };
      }
      return "body" in instruction ? { ...instruction, body: keep(instruction.body) } : instruction;
    });
  const stateCells = kernel.stateCells.filter((cell) => liveCells.has(cell));
  const routines = kernel.routines?.map((routine) => ("body" in routine ? { body: keep(routine.body) } : routine));
  return { ...kernel, stateCells, start: keep(kernel.start), step: keep(kernel.step), routines };
}
