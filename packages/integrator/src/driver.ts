import { and, eq, finite, getAll, not, remember, select, setAll, sum, uses } from "@ivim/core";
import type { Expr, GridScheme, LoopBuilder, Position, Problem, Scheme } from "@ivim/core";
import { Observer } from "./observer.ts";
import type { Ports } from "./ports.ts";
import type { Log, Run, Stepping } from "./run.ts";
import { Saver } from "./saver.ts";
import { OUTPUT } from "./slots.ts";
import { STATUS } from "./status.ts";
import { fromKernel, fromPlain, stepperOf } from "./stepping/adapters.ts";
import { adaptiveStepping } from "./stepping/adaptive.ts";
import { givenStepping, gridStepping } from "./stepping/fixed.ts";
import { RunSystem, type Counted } from "./system/run-system.ts";

/** How a run's steps are taken. */
export type StepSource =
  /** With `ring`, the last scheme hands over to the first. */
  | { readonly kind: "adaptive"; readonly schemes: readonly Scheme[]; readonly ring: boolean }
  | { readonly kind: "grid"; readonly scheme: GridScheme }
  /** They were taken elsewhere, and the host shows them as polynomials of this degree. */
  | { readonly kind: "given"; readonly degree: number };

/** What differs between the kernel of a solve and that of a sweep. */
export interface Harness {
  /** Where the driver declares its state, and where the schemes do. */
  readonly k: LoopBuilder;
  readonly schemeBuilder: LoopBuilder;
  readonly log: Log;
  /** The output slot of the first saved state. */
  savedSlot(): number;
  count(what: Counted): void;
}

const timed = new WeakMap<Problem["model"], boolean>();
const dependsOnTime = ({ model }: Problem): boolean =>
  model.kind === "function" || remember(timed, model, () => uses(model.rates, "time"));

function steppingFor(source: StepSource, run: Run, observer: Observer, k: LoopBuilder): Stepping {
  if (source.kind === "given") return givenStepping(run, observer, fromPlain(source.degree, run), source.degree);
  if (source.kind === "grid")
    return gridStepping(run, observer, fromKernel(source.scheme, k, run), source.scheme.degree);
  const phases = source.schemes.map((scheme) => ({
    errorOrder: scheme.errorOrder,
    degree: scheme.degree,
    stepper: () => stepperOf(scheme, k, run),
  }));
  return adaptiveStepping(run, observer, phases, source.ring);
}

/** The one driver. Every solve and every run of a sweep, on any backend, is this code, recorded. */
export class Driver {
  readonly observer: Observer;
  readonly stepping: Stepping;
  readonly #run: Run;
  readonly #saver?: Saver;

  constructor(ports: Ports, source: StepSource, { k, schemeBuilder, log, savedSlot, count }: Harness) {
    const { design, span } = ports;
    const t = k.stateCell();
    const bounds = dependsOnTime(design.problem) ? [k.stateCell(), k.stateCell()] : undefined;
    const system = new RunSystem(ports, {
      count,
      bounds: () => (bounds ? (getAll(bounds) as [Expr, Expr]) : [span.start, span.end]),
    });
    this.#run = { ports, k, system, t, y: ports.vectors.stateCell(), bounds };
    if (design.saves) this.#saver = new Saver(ports, savedSlot);
    this.observer = new Observer(this.#run, log, this.#saver, source.kind !== "adaptive");
    this.stepping = steppingFor(source, this.#run, this.observer, schemeBuilder);
  }

  /**
   * Takes in the state and the parameters, and gets ready to step. `varied` has the slots among them that are the
   * run's own inputs. A run that does not begin goes on from its snapshot.
   */
  start(begins: Expr, varied: readonly number[]): void {
    const { k, ports, system, t, y, bounds } = this.#run;
    const { span, slots, vectors, design } = ports;
    const load = (first: number, count: number, set: (i: Position, value: Expr) => void): void => {
      ports.read(slots.values + first, count, set);
      varied.forEach(
        (slot, input) => slot >= first && slot < first + count && set(slot - first, ports.recorder.input(input)),
      );
    };
    system.start((set) => load(vectors.size, design.problem.parameterNames.length, set));
    load(0, vectors.size, y.setEntry);
    this.observer.resume();
    k.when(begins, () => {
      t.set(span.start);
      if (bounds) setAll(bounds, span.direction > 0 ? [span.start, span.end] : [span.end, span.start]);
      this.observer.begin();
      this.stepping.begin();
    });
    this.stepping.resume?.();
  }

  /** Puts out where the run stands, and ends it. */
  finish(status: Expr): void {
    const { ports, t, y } = this.#run;
    const { recorder, vectors } = ports;
    const reductions = this.observer.reductions();
    recorder.output(
      OUTPUT.status,
      select(and(eq(status, STATUS.arrived), not(finite(sum(reductions)))), STATUS.nonFinite, status),
    );
    recorder.output(OUTPUT.t, t.get());
    recorder.output(OUTPUT.steps, this.observer.steps.get());
    if (this.#saver) recorder.output(OUTPUT.saves, this.#saver.count.get());
    ports.write(OUTPUT.final, y);
    reductions.forEach((value, which) => recorder.output(OUTPUT.final + vectors.size + which, value));
    recorder.finish();
  }
}
