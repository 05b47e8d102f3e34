import { blocksOf, eachInstruction } from "@ivim/core";
import type { Arithmetic, LoopBlock, LoopKernel, Precision, ValueId } from "@ivim/core";
import { MOST_TURNS } from "../budget.ts";
import { checkSize, costOf } from "../shader/arithmetic.ts";
import { CANARY } from "../shader/kernel-printer.ts";
import { kernelTooLarge } from "../shader/kernel-survey.ts";
import { LANES, type Shader } from "../webgpu/gpu.ts";
import { firstOf, Plan, turnsOf, worstTurnsIn, type Exit, type Pass, type Stretch } from "./plan.ts";
import { PiecePrinter, WHOLE } from "./printer.ts";

/** The most threads that share one run's pass. */
const MOST_THREADS = 2 ** 16;
/** A software adapter runs every arm of a branch for each thread, so there each takes many turns. */
const TURNS_EACH = { hardware: 1, software: 256 };
/** The control adds up this many parts of a sum. More go through a pass of their own first. */
const GATHERED = 256;
/** The loop turns after which the control pauses, until the next dispatch. */
const CONTROL_FUEL = 10_000;

/** The two shaders of a kernel with loops over memory. */
export interface PassShaders {
  readonly control: Shader;
  readonly passes: Shader;
  readonly tables: readonly number[];
  /** What one run takes. */
  readonly threads: number;
  readonly realCount: number;
  readonly wholeCount: number;
  /** The operations of its dearest pass. */
  readonly cost: number;
}

function arithmeticIn(block: LoopBlock): Arithmetic[] {
  const steps: Arithmetic[] = [];
  eachInstruction(block, (it) => it.kind === "compute" && steps.push(it));
  return steps;
}

const foldsOf = ({ loops: [outer] }: Pass): readonly { op: "add" | "greater"; term: ValueId; id: ValueId }[] =>
  outer.kind === "each" ? outer.folds : [];
const innerTurns = ({ loops }: Pass): number =>
  1 +
  loops.reduce(
    (turns, loop, depth) => turns + worstTurnsIn(depth + 1 < loops.length ? loop.body.slice(0, -1) : loop.body),
    0,
  );
const conditionOf = (exit: Exit): ValueId[] => (exit.kind === "branch" ? [exit.condition] : []);
const at = (whole: keyof typeof WHOLE): string => `wholes[first + ${WHOLE[whole]}]`;

/** Runs the body whose number, counted from `from`, is `which`. Mesa nests a switch's cases, and runs those beyond the 80th level wrongly. */
function oneOf(which: string, bodies: readonly string[], from = 0): string {
  if (bodies.length <= 1) return bodies.join("");
  const half = bodies.length >> 1;
  const [lower, upper] = [oneOf(which, bodies.slice(0, half), from), oneOf(which, bodies.slice(half), from + half)];
  return `if (${which} < ${from + half}) {\n${lower}\n} else {\n${upper}\n}`;
}

function threadsFor(passes: readonly Pass[], isSoftware: boolean): number {
  const wanted = passes.map(
    (pass) =>
      pass.turns / Math.min(TURNS_EACH[isSoftware ? "software" : "hardware"], MOST_TURNS / 2 / innerTurns(pass)),
  );
  const threads = Math.min(LANES * Math.ceil(Math.max(1, ...wanted) / LANES), MOST_THREADS);
  const turns = Math.max(...passes.map((pass) => Math.ceil(pass.turns / threads) * innerTurns(pass)));
  if (turns > MOST_TURNS)
    throw kernelTooLarge(`a sum takes ${turns} loop turns in one thread, and the limit is ${MOST_TURNS}`);
  return threads;
}

class Machine {
  readonly printer: PiecePrinter;
  readonly plan: Plan;
  readonly threads: number;
  /** Where the threads' parts of sums lie, and the parts of those parts. */
  readonly #parts: number;
  readonly #mostFolds: number;

  constructor(kernel: LoopKernel, precision: Precision, isSoftware: boolean) {
    const [plan, printer] = [new Plan(kernel), new PiecePrinter(kernel, precision)];
    this.plan = plan;
    this.printer = printer;
    this.threads = threadsFor(plan.passes, isSoftware);
    this.#mostFolds = Math.max(0, ...plan.passes.map((pass) => foldsOf(pass).length));
    this.#parts = printer.realCount;
    printer.realCount += this.#mostFolds * (this.threads + GATHERED);
    for (const { body, exit } of plan.stretches) printer.note(body, conditionOf(exit));
    for (const { loops } of plan.passes) printer.note([loops[0]]);
  }

  /** A pass is asked for by twice its number plus 1, and the gathering of its sums by the number after that. */
  passes(): string {
    const bodies = this.plan.passes.flatMap((pass) => [
      this.#pass(pass),
      this.#gathers(pass) ? this.#gathering(pass) : "",
    ]);
    return `let asked: i32 = ${at("pass")};\n${oneOf("asked", ["", ...bodies])}`;
  }

  control(): string {
    const stretches = this.plan.stretches.map((stretch) => this.#stretch(stretch));
    // Mesa counts a turn even for each loop that it passes over.
    const loops = stretches.join("").match(/\bfor \(/g)?.length ?? 0;
    return `
      var stretch: i32 = ${at("stretch")};
      var asked: i32 = ${at("pass")};
      var spent: i32 = 0;
      var going: bool = stretch >= 0;
      ${this.#askForGathering()}
      for (; going; ) {
        ${oneOf("stretch", stretches)}
        spent += ${loops};
        going = (asked == 0) & (stretch >= 0) & (spent < ${CONTROL_FUEL});
      }
      ${at("stretch")} = stretch;
      ${at("pass")} = asked;`;
  }

  #gathers(pass: Pass): boolean {
    return this.threads > GATHERED && foldsOf(pass).length > 0;
  }

  #askForGathering(): string {
    const tests = this.plan.passes.flatMap((pass, k) => (this.#gathers(pass) ? [`(asked == ${2 * k + 1})`] : []));
    return `if (${tests.join(" | ") || "false"}) { asked++; going = false; } else { asked = 0; }`;
  }

  #part(fold: number, thread: string, isGathered = false): string {
    return `reals[base + ${this.#parts + fold * (this.threads + GATHERED) + (isGathered ? this.threads : 0)} + ${thread}]`;
  }

  /** Adds up parts of a pass's sums, into `total0` and so on. */
  #summing(pass: Pass, first: string, end: number, step: number, isGathered: boolean): string {
    const folds = foldsOf(pass);
    const adding = folds.map(
      ({ op }, j) =>
        `let part${j}: Real = ${this.#part(j, "k", isGathered)};\n${this.printer.fold(op, `total${j}`, `part${j}`)}`,
    );
    return `${folds.map((_, j) => `var total${j}: Real = Real(0.0);`).join("\n")}
      for (var k: i32 = ${first}; k < ${end} + i32(zero); k += ${step}) {\n${adding.join("\n")}\n}`;
  }

  #gathering(pass: Pass): string {
    const results = foldsOf(pass).map((_, j) => `${this.#part(j, "own", true)} = total${j};`);
    return `if (own < ${GATHERED}) {\n${this.#summing(pass, "own", this.threads, GATHERED, false)}\n${results.join("\n")}\n}`;
  }

  #pass(pass: Pass): string {
    const [{ printer }, { loops, turns }, folds] = [this, pass, foldsOf(pass)];
    let inner = turns;
    const levels = loops.map((loop, depth) => {
      inner /= turnsOf(loop) || 1;
      const turn = inner === 1 ? "turn" : `turn / ${inner}`;
      const counter = printer.localCounter(
        loop.counter,
        `${firstOf(loop)} + ${depth === 0 ? turn : `(${turn}) % ${turnsOf(loop)}`}`,
      );
      return `${counter}\n${printer.block(depth + 1 < loops.length ? loop.body.slice(0, -1) : loop.body)}`;
    });
    return `${printer.prologue([loops[0]])}
      ${folds.map((_, j) => `var total${j}: Real = Real(0.0);`).join("\n")}
      for (var turn: i32 = own; turn < ${turns} + i32(zero); turn += ${this.threads}) {
        ${turns > 0 ? levels.join("\n") : ""}
        ${turns > 0 ? folds.map(({ op, term }, j) => printer.fold(op, `total${j}`, `v${term}`)).join("\n") : ""}
      }
      ${folds.map((_, j) => `${this.#part(j, "own")} = total${j};`).join("\n")}`;
  }

  #stretch({ after, body, exit }: Stretch): string {
    const { printer } = this;
    const pass = after === undefined ? undefined : this.plan.passes[after];
    const [folds, count] = [pass ? foldsOf(pass) : [], Math.min(this.threads, GATHERED)];
    const totals = folds.map(({ id }, j) => `${printer.slotOf(`v${id}`)} = total${j};`);
    const gathered =
      pass && folds.length > 0
        ? `{\n${this.#summing(pass, "0", count, 1, this.#gathers(pass))}\n${totals.join("\n")}\n}`
        : "";
    const turns = 1 + worstTurnsIn(body) + (gathered ? count : 0);
    if (turns > MOST_TURNS - CONTROL_FUEL)
      throw kernelTooLarge(`a step can take ${turns} loop turns, and the limit is ${MOST_TURNS}`);
    return [
      `spent += ${turns};`,
      gathered,
      printer.prologue(body, conditionOf(exit)),
      printer.block(body, true),
      this.#exit(exit),
    ].join("\n");
  }

  #exit(exit: Exit): string {
    switch (exit.kind) {
      case "go":
        return `stretch = ${exit.to};`;
      case "branch":
        return `stretch = select(${exit.otherwise}, ${exit.to}, v${exit.condition});`;
      case "pass":
        return `stretch = ${exit.to};\nasked = ${2 * exit.pass + 1};`;
      case "count": {
        const counter = this.printer.counter(exit.counter);
        return `${counter} = ${exit.first ?? `${counter} + 1`};\nstretch = select(${exit.otherwise}, ${exit.to}, ${counter} < ${exit.end});`;
      }
      case "call":
        return `${at("back")} = ${exit.back};\nstretch = ${exit.to};`;
      case "return":
        return `stretch = ${at("back")};`;
      case "step":
        return `stretch = select(-1, ${exit.to}, ${at("done")} == 0);\nif (stretch < 0) { atomicAdd(&status.finished, 1); }`;
    }
  }
}

export function printPasses(kernel: LoopKernel, precision: Precision, isSoftware: boolean): PassShaders {
  checkSize(arithmeticIn(blocksOf(kernel).flat()), precision);
  const machine = new Machine(kernel, precision, isSoftware);
  const [control, passes] = [machine.control(), machine.passes()];
  const { threads, printer, plan } = machine;
  const { tables, realCount, wholeCount } = printer;
  const shader = (runOf: string, main: string): Shader => ({
    precision,
    dispatch: ["runs", "lastShared", "outputs"],
    constant: ["constants: array<Real>", "inputs: array<Real>"],
    mutable: ["reals: array<Real>", "wholes: array<i32>", "outputs: array<Real>", "status: Status"],
    code: `
      struct Status { finished: atomic<i32>, cutShort: i32 }
      var<private> run: i32;
      fn readShared(slot: i32) -> Real { return constants[min(u32(slot), u32(dispatch.lastShared))]; }
      fn writeOutput(slot: i32, a: Real) { if (u32(slot) < u32(dispatch.outputs)) { outputs[slot * dispatch.runs + run] = a; } }`,
    main: `
      run = ${runOf};
      if (run >= dispatch.runs) { return; }
      let base: i32 = run * ${realCount};
      let first: i32 = run * ${wholeCount};
      ${main}
      ${CANARY}
      if (!loopsHeld) { status.cutShort = 1; }`,
  });
  return {
    ...{ tables, threads, realCount, wholeCount },
    control: shader("thread", control),
    passes: shader(`thread / ${threads}`, `let own: i32 = thread % ${threads};\n${passes}`),
    cost: Math.max(
      ...plan.passes.map(
        (pass) => pass.turns * innerTurns(pass) * (1 + costOf(arithmeticIn(pass.loops[0].body), precision)),
      ),
    ),
  };
}
