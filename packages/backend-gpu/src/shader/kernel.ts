import { eachInstruction, type Arithmetic, type Kernel, type Precision, type ValueId } from "@ivim/core";
import { MOST_TURNS } from "../budget.ts";
import { wordsPerReal } from "../encoding.ts";
import { checkSize } from "./arithmetic.ts";
import { both } from "./bits.ts";
import { splitStep } from "./ending.ts";
import { CANARY, countTo, KernelPrinter, type DirectRead } from "./kernel-printer.ts";
import { fuelFor, kernelTooLarge, worstTurns } from "./kernel-survey.ts";

/** WGSL promises this many bytes for a function's variables, and as many for private ones. Ours take a few. */
const VARIABLE_BYTES = 8192 - 64;

/**
 * A kernel as the function `advance(resuming, fuel)`, which takes steps until the run is done or the fuel is spent, and
 * tells whether every loop ran to its end. The target supplies `readInput`, `readShared`, `writeOutput`, `writeShifted`, `loadState`, `noteSpent`,
 * `suspend` (called ahead of `saveState`), and, if it takes spilt arrays, `readSpilt` and `writeSpilt`.
 */
export interface KernelCode {
  readonly code: string;
  /** A quicker variant that cannot pause. It tells whether the run is done, and takes no more than `mostFuel`. */
  readonly sprint: string;
  /** The kernel's tables, which `readShared` must find ahead of the shared values. */
  readonly tables: readonly number[];
  /** Reals in the state of a suspended run. */
  readonly stateSize: number;
  /** Reals per run that did not fit in the shader's variables. */
  readonly spiltSize: number;
  /** What a step costs, with its loops left out. */
  readonly stepFuel: number;
  /** The most fuel that leaves room for one more step, where the driver ends long loops early. */
  readonly mostFuel: number;
}

/** With `spill`, arrays beyond WGSL's limit on variables are left to the target. */
export function printKernel(
  kernel: Kernel,
  precision: Precision,
  spill: boolean,
  readDirectly?: DirectRead,
): KernelCode {
  const room = VARIABLE_BYTES / 4 / wordsPerReal(precision);
  let cells = kernel.stateCells.length;
  const arithmetic: Arithmetic[] = [];
  eachInstruction([...kernel.start, ...kernel.step], (instruction) => {
    if (instruction.kind === "declare") cells++;
    if (instruction.kind === "compute") arithmetic.push(instruction);
  });
  checkSize(arithmetic, precision);
  if (cells > room) throw kernelTooLarge(`it needs ${cells} variables, and the limit is ${room}`);

  const printer = new KernelPrinter(kernel, precision, spill ? room : Infinity, readDirectly);
  const loads = kernel.stateCells.map((cell, k) => `c${cell} = loadState(${k});`);
  const saves = kernel.stateCells.map((cell, k) => `saveState(${k}, c${cell});`);
  let stateSize = kernel.stateCells.length;
  let copyingTurns = 0;
  kernel.arrays.forEach(({ kind, length }, k) => {
    if (kind !== "state") return;
    loads.push(countTo(length, "i", printer.arrays[k].store("i", `loadState(${stateSize} + i)`)));
    saves.push(countTo(length, "i", `saveState(${stateSize} + i, ${printer.arrays[k].load("i")});`));
    stateSize += length;
    copyingTurns += 2 * (length + 1);
  });
  const turns = copyingTurns + worstTurns(kernel.start) + worstTurns(kernel.step);
  if (turns > MOST_TURNS) throw kernelTooLarge(`a step can take ${turns} loop turns, and the limit is ${MOST_TURNS}`);

  const split = splitStep(kernel);
  const carry = (print: (id: ValueId, type: string) => string): string =>
    split.carried.map(({ id, type }) => print(id, type)).join("\n");
  const steps = printer.loop(
    split.repeated,
    both("!done", "spent < fuel"),
    carry((id) => `last${id} = v${id};`),
  );
  const [start, ending] = [printer.block(kernel.start), printer.block(split.ending)];
  const print = (begin: string, pause: string, end: string): string => `
${printer.declarations.join("\n")}
fn advance(resuming: bool, fuel: i32) -> bool {
  ${kernel.stateCells.map((cell) => `var c${cell}: Real = Real(0.0);`).join("\n")}
  ${[...printer.hoisted.values()].join("\n")}
  var done: bool = false;
  var spent: i32 = 0;
  ${begin}
  ${carry((id, type) => `var last${id}: ${type};`)}
  ${steps}
  if (done) {
    ${carry((id, type) => `let v${id}: ${type} = last${id};`)}
    ${ending}
  } ${pause}
  noteSpent(spent);
  ${end}
}
`;
  const code = print(
    `if (resuming) {\n${loads.join("\n")}\n} else {\n${start}\n}`,
    `else {\nsuspend();\n${saves.join("\n")}\n}`,
    `${CANARY}\nreturn loopsHeld;`,
  );
  const sprint = print(`{\n${start}\n}`, "", "return done;");
  const { tables, spiltSize } = printer;
  // Runs in lockstep share one count of turns, and take their long steps at different times; hence the margin.
  const mostFuel = Math.floor((MOST_TURNS - turns) / 4);
  return { code, sprint, tables, stateSize, spiltSize, stepFuel: 1 + fuelFor(kernel.step, precision), mostFuel };
}
