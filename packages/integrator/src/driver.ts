import {
  and,
  eq,
  getAll,
  ne,
  not,
  or,
  remember,
  select,
  setAll,
  successorOf,
  textOf,
  traitsOf,
  uses,
} from "@ivim/core";
import { errorWeights, lt, sub } from "@ivim/core";
import type { Cell, Expr, GridScheme, LoopBuilder, Position, Problem, Scheme } from "@ivim/core";
import type { Design } from "./design.ts";
import type { Cascade } from "./events/cascade.ts";
import { hasLags, interrupts } from "./hybrid.ts";
import type { Modes } from "./modes.ts";
import { Observer } from "./observer.ts";
import type { DriverParts } from "./parts.ts";
import type { Ports } from "./ports.ts";
import type { Log, Recall, Run, Stepping } from "./run.ts";
import { Saver, saveRow } from "./saver.ts";
import { ENTRY, OUTPUT } from "./slots.ts";
import { never, sooner } from "./span.ts";
import { STATUS } from "./status.ts";
import { fromKernel, fromPlain, isPlain, stepperOf } from "./stepping/adapters.ts";
import { adaptiveStepping } from "./stepping/adaptive.ts";
import { givenStepping, gridStepping } from "./stepping/fixed.ts";
import { RunSystem, type Counted } from "./system/run-system.ts";
import type { Watcher } from "./watcher.ts";

/** How a run's steps are taken. */
export type StepSource =
  /** With `ring`, the last scheme hands over to the first. */
  | { readonly kind: "adaptive"; readonly schemes: readonly Scheme[]; readonly ring: boolean }
  | { readonly kind: "grid"; readonly scheme: GridScheme }
  /** They were taken elsewhere, and the host shows them as polynomials of this degree. */
  | { readonly kind: "given"; readonly degree: number };

/** What differs between the kernel of a solve and that of a sweep. */
export interface Harness {
  /** Called only for a design that has arrays, events, modes, floors or reductions. */
  parts(): DriverParts;
  /** Where the driver declares its state, and where the schemes do. */
  readonly k: LoopBuilder;
  readonly schemeBuilder: LoopBuilder;
  readonly log: Log;
  /** The output slot of the first saved state. */
  savedSlot(): number;
  count(what: Counted): void;
}

const MODE_ROUNDS = 4;

const timed = new WeakMap<Problem["model"], boolean>();
const dependsOnTime = ({ model }: Problem): boolean =>
  model.kind === "function" || remember(timed, model, () => uses(textOf(model), "time"));

function callsHost({ problem, quantities, unrolled }: Design, source: StepSource): boolean {
  const texts = [
    ...problem.events.flatMap(({ when, action }) => [when, action]),
    ...quantities.map(({ value }) => value),
  ];
  const isPlainScheme = source.kind === "adaptive" && source.schemes.some((scheme) => isPlain(scheme, unrolled));
  return problem.model.kind === "function" || isPlainScheme || texts.some((each) => typeof each === "function");
}

/** The degree of a kernel's dense output. */
export const degreeOf = (source: StepSource): number =>
  source.kind === "adaptive"
    ? Math.max(...source.schemes.map((scheme) => traitsOf(scheme).degree))
    : (source.kind === "grid" ? source.scheme : source).degree;

function steppingFor(source: StepSource, run: Run, observer: Observer, k: LoopBuilder): Stepping {
  if (source.kind === "given") return givenStepping(run, observer, fromPlain(source.degree, run), source.degree);
  if (source.kind === "grid")
    return gridStepping(run, observer, fromKernel(source.scheme, k, run), source.scheme.degree);
  const phases = source.schemes.map((scheme, place) => ({
    successor: successorOf(source.schemes, place, false),
    fallback: successorOf(source.schemes, place, true),
    errorOrder: traitsOf(scheme).errorOrder,
    // The rows of a history are all alike.
    degree: run.history ? degreeOf(source) : traitsOf(scheme).degree,
    stepper: () => stepperOf(scheme, k, run),
  }));
  return adaptiveStepping(run, observer, phases, source.ring);
}

const needsParts = ({ problem, hybrid, quantities }: Pick<Design, "problem" | "hybrid" | "quantities">): boolean =>
  problem.events.length + quantities.length + hybrid.pieces.length + hybrid.surfaces.length > 0 ||
  (problem.nonNegative ?? problem.constraints) !== undefined ||
  hasLags(problem);

/** Whether something can happen at the very start, or at a change from outside, before any step is taken. */
export const settlesFirst = ({
  problem,
  hybrid,
  simulates,
}: Pick<Design, "problem" | "hybrid" | "simulates">): boolean =>
  hybrid.hasClocks ||
  hybrid.pieces.length + hybrid.surfaces.length > 0 ||
  (simulates && problem.events.length > 0) ||
  problem.constraints !== undefined ||
  hasLags(problem);

/**
 * The one driver. Every solve and every run of a sweep, on any backend, is this code, recorded. It takes a step, has it
 * observed, and where the step ends at a stop or a crossing, settles there: it runs the events, and chooses the modes.
 */
export class Driver {
  readonly observer: Observer;
  readonly stepping: Stepping;
  readonly #run: Run;
  readonly #log: Log;
  readonly #savedSlot: () => number;
  readonly #saver?: Saver;
  readonly #modes?: Modes;
  readonly #cascade?: Cascade;
  /** Whether the run must settle where it stands. */
  readonly #unsettled?: Cell;
  /** The `ENTRY` of a batch that settles before its first step; and after that, 0. */
  readonly #entering?: Cell;

  constructor(ports: Ports, source: StepSource, { k, schemeBuilder, log, savedSlot, count, parts }: Harness) {
    const { design, span } = ports;
    const { problem, hybrid } = design;
    const y = ports.vectors.stateCell();
    const isAdaptive = source.kind === "adaptive";
    const remembers = problem.past !== undefined && isAdaptive;
    const system = new RunSystem(ports, {
      ...{ k, y, count, parts, isAdaptive, callsHost: callsHost(design, source) },
      recall: remembers ? (t, state) => (this.#run.history as Recall).recall(t, state) : undefined,
      bounds: () => (this.#run.bounds ? (getAll(this.#run.bounds) as [Expr, Expr]) : [span.start, span.end]),
    });
    const bounds = dependsOnTime(problem) ? [k.stateCell(), k.stateCell()] : undefined;
    const alarm = hybrid.hasClocks || hybrid.pieces.length > 0 ? k.stateCell() : undefined;
    const reconcile = (logs: boolean): Expr => {
      const [before, settled] = [ports.vectors.pin(y), parts().makeConsistent(run)];
      const moved = ports.vectors.meanSquare(
        ports.vectors.map(sub, y, before),
        errorWeights({ vectors: ports.vectors, rtol: system.rtol, atol: system.atol }, y, before),
      );
      if (logs) k.when(lt(1, moved), () => log.jump?.(run.t.get(), y));
      return settled;
    };
    const run: { -readonly [Key in keyof Run]: Run[Key] } = { ports, k, system, t: k.stateCell(), y, bounds, alarm };
    if (remembers) run.history = new (parts().History)(run, degreeOf(source));
    if (problem.constraints) run.reconcile = reconcile;
    if (hasLags(problem)) run.lags = new (parts().Lags)(run);
    this.#run = run;
    this.#log = log;
    this.#savedSlot = savedSlot;
    if (needsParts(design)) this.#modes = new (parts().Modes)(run);
    if (design.saves) this.#saver = new Saver(run, savedSlot);
    if (problem.events.some(interrupts))
      this.#cascade = new (parts().Cascade)(run, run.lags ? { ...log, jump: () => run.lags?.note() } : log);
    if (settlesFirst(design)) this.#entering = ports.k.stateCell();
    if (this.#cascade || this.#entering) this.#unsettled = ports.k.stateCell();
    const followers = { log, saver: this.#saver, unsettled: this.#unsettled };
    this.observer = this.#modes
      ? new (parts().Watcher)(run, followers, this.#modes, !isAdaptive)
      : new Observer(run, followers);
    this.stepping = steppingFor(source, run, this.observer, schemeBuilder);
  }

  /**
   * Takes in the state and the parameters, and gets ready to step. `varied` has the slots among them that are the
   * run's own inputs. A run that does not begin goes on from its snapshot.
   */
  start(entry: Expr, varied: readonly number[]): void {
    const { k, ports, system, t, y, bounds } = this.#run;
    const { span, slots, vectors, design, recorder } = ports;
    const load = (first: number, count: number, set: (i: Position, value: Expr) => void): void => {
      ports.read(slots.values + first, count, set);
      ports.readInputs(varied, first, count, set);
    };
    const valueAt = (slot: number): Expr =>
      varied.includes(slot) ? recorder.input(varied.indexOf(slot)) : recorder.shared(slots.values + slot);
    const begins = eq(entry, ENTRY.begins);
    system.start(
      begins,
      (set) => load(vectors.size, design.problem.parameterCount, set),
      (index) => valueAt(vectors.size + index),
    );
    load(0, vectors.size, y.setEntry);
    if (system.floor) y.set(system.admissible(y));
    this.observer.resume();
    const settles = this.#entering ? or(begins, eq(entry, ENTRY.changed)) : 0;
    this.#entering?.set(select(settles, entry, 0));
    this.#unsettled?.set(settles);
    k.when(begins, () => {
      t.set(span.start);
      if (bounds) setAll(bounds, span.direction > 0 ? [span.start, span.end] : [span.end, span.start]);
      this.#run.history?.begin();
      this.#cascade?.begin();
      if (!this.#entering) this.#begin();
    });
    this.stepping.resume?.(entry);
  }

  /** One attempt, and what happens where it ends. Gives a status. */
  step(): Expr {
    const [{ k }, unsettled] = [this.#run, this.#unsettled];
    if (!unsettled) return this.stepping.step();
    const entry = this.#entering?.get() ?? 0;
    const status = k.cell(STATUS.going);
    k.when(not(entry), () => status.set(this.stepping.step()));
    k.when(and(unsettled.get(), ne(status.get(), STATUS.brokenEvent)), () => {
      const outcome = this.#settle(entry);
      status.set(select(outcome, outcome, status.get()));
      unsettled.set(0);
    });
    return status.get();
  }

  /** Puts out where the run stands, and ends it. */
  finish(status: Expr): void {
    const { ports, t, y } = this.#run;
    const { recorder, vectors, design } = ports;
    const { results, sound } = this.observer.reductions();
    this.#saver?.flush(and(status, ne(status, STATUS.handedOver)));
    recorder.output(OUTPUT.status, select(and(eq(status, STATUS.arrived), not(sound)), STATUS.brokenEvent, status));
    recorder.output(OUTPUT.t, t.get());
    recorder.output(OUTPUT.steps, this.observer.steps.get());
    if (this.#saver) recorder.output(OUTPUT.saves, this.#saver.count.get());
    else if (design.outputs) saveRow(this.#run, this.#savedSlot(), 0, t.get(), y);
    ports.write(OUTPUT.final, y);
    results.forEach((value, which) => recorder.output(OUTPUT.final + vectors.size + which, value));
    recorder.finish();
  }

  #begin(): void {
    this.observer.begin();
    this.stepping.begin();
  }

  #settle(entry: Expr): Expr {
    const [{ k, ports, alarm, lags, t, y }, observer] = [this.#run, this.observer as Watcher];
    const { span } = ports;
    const [isStart, isChanged] = [eq(entry, ENTRY.begins), eq(entry, ENTRY.changed)];
    const isConsistent = this.#makeConsistent(entry);
    if (lags) k.when(isStart, () => this.#modes?.update(() => 0));
    lags?.arrive(observer.crossings, observer.crossed);
    const occasion = { isStart, isChanged, crossed: observer.crossed, isExact: observer.isExact };
    const { status, next } = this.#cascade?.run(occasion) ?? { status: STATUS.going, next: never(span) };
    const knot = (this.#modes as Modes).update(observer.crossed, lags);
    if (lags) k.when(lags.leave(), () => this.#log.jump?.(t.get(), y));
    alarm?.set(sooner(span, next, knot));
    observer.forget();
    k.when(isStart, () => this.#begin());
    this.#entering?.set(0);
    const onward = select(status, status, select(and(isStart, eq(span.start, span.end)), STATUS.arrived, STATUS.going));
    return select(isConsistent, onward, STATUS.inconsistent);
  }

  /** At the start, and after a change from outside. The modes and the algebraic unknowns depend on one another. */
  #makeConsistent(entry: Expr): Expr {
    const [{ k, ports, reconcile, history, t, y }, modes] = [this.#run, this.#modes as Modes];
    if (!reconcile) return 1;
    const isConsistent = k.cell(1);
    k.when(entry, () => {
      k.repeat(ports.design.hybrid.surfaces.length + ports.design.hybrid.pieces.length > 0 ? MODE_ROUNDS : 1, () => {
        modes.update(() => 0);
        isConsistent.set(reconcile(false));
      });
      this.#log.jump?.(t.get(), y);
      k.when(eq(entry, ENTRY.begins), () => history?.begin());
    });
    return isConsistent.get();
  }
}
