import { remember, type Formulas, type Operator, type ValueId } from "@ivim/core";
import type { Lanes, Value } from "./arithmetic.ts";
import { pair, REAL, ZERO } from "./code.ts";
import type { ModuleWriter } from "./module.ts";
import { Routine } from "./routine.ts";

// Long formulas, in scalar arithmetic. A value that is used twice goes through memory, where a register allocator would
// have put it anyway. With no locals, an engine compiles the code several times sooner.

/** The operations in one function. Compile time grows faster than length. */
const ROUTINE_LENGTH = 600;
/** An engine loads all the operands of an expression before it computes, so a larger one runs out of registers. */
const MOST_OPERANDS = 10;

const SCALAR: Partial<Record<Operator, number>> = {
  abs: 0x99,
  neg: 0x9a,
  sqrt: 0x9f,
  add: 0xa0,
  sub: 0xa1,
  mul: 0xa2,
  div: 0xa3,
};
const [LOAD, STORE] = [0x2b, 0x39];

/** Where the leaves and the results of formulas lie. */
export type FormulaAddresses = Readonly<Record<"time" | "state" | "parameter" | "results", number>>;

type Step = Formulas["body"][number];

/** Formulas as functions, to be called in order. `lanesIn` writes the operators that have no scalar instruction. */
export function straightRoutines(
  { body, results }: Formulas,
  module: ModuleWriter,
  starts: FormulaAddresses,
  lanesIn: (routine: Routine) => Lanes,
): Routine[] {
  const size = body.reduce((most, { id }) => Math.max(most, id + 1), 0);
  const steps = new Array<Step>(size);
  /** A value with no address is computed where it is used, from so many operands. */
  const [addresses, uses, operands] = [new Int32Array(size).fill(-1), new Int32Array(size), new Int32Array(size)];
  for (const step of body) {
    steps[step.id] = step;
    if (step.kind === "compute") for (const id of step.args) uses[id] += SCALAR[step.op] ? 1 : 2;
  }
  const slots = new Map<ValueId, number[]>();
  results.forEach((id, slot) => remember(slots, id, () => []).push(starts.results + slot * REAL));
  const routines: Routine[] = [];
  let [lanes, length] = [undefined as unknown as Lanes, Infinity];

  function push(id: ValueId): void {
    const [step, { bytes }] = [steps[id], lanes.routine];
    if (addresses[id] >= 0 || step.kind !== "compute") return bytes.integer(addresses[id]).access(LOAD);
    for (const arg of step.args) push(arg);
    bytes.byte(SCALAR[step.op] as number);
    length++;
  }

  function store(id: ValueId, address: number): void {
    if (length > ROUTINE_LENGTH) [lanes, length] = [lanesIn(routines[routines.push(new Routine()) - 1]), 0];
    const [step, { routine }] = [steps[id], lanes];
    if (addresses[id] < 0 && step.kind === "compute" && !SCALAR[step.op]) {
      const values: Value[] = step.args.map((arg) => ({ parts: [pair.loadBoth(addresses[arg])], uniform: true }));
      const value = lanes.step({ ...step, args: step.args.map((_, k) => k) }, values, false);
      routine.emit(pair.storeLane(address, ZERO, value.parts[0], 0));
      length += 10;
    } else {
      routine.bytes.integer(address);
      push(id);
      routine.bytes.access(STORE);
      length++;
    }
    if (addresses[id] < 0) [addresses[id], operands[id]] = [address, 0];
  }

  for (const step of body) {
    const { id } = step;
    if (step.kind === "constant") addresses[id] = module.constant(step.value);
    else if (step.kind !== "compute") addresses[id] = starts[step.kind] + step.index * REAL;
    else for (const arg of step.args) operands[id] += operands[arg] || 1;
    const targets = slots.get(id);
    if (targets) for (const address of targets) store(id, address);
    else if (step.kind === "compute" && (uses[id] > 1 || operands[id] >= MOST_OPERANDS || !SCALAR[step.op]))
      store(id, module.reserve(REAL));
  }
  return routines;
}
