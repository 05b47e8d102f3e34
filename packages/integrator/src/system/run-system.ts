import { clamp, IvimError, VectorSpace } from "@ivim/core";
import type { Expr, KernelVector, LoopBuilder, StateFunction, VectorCell, VectorSystem, Work } from "@ivim/core";
import { differenceJacobian, sparsityOf } from "@ivim/linear";
import type { HostBinding, HostContext } from "../design.ts";
import type { Ports } from "../ports.ts";
import { evaluate, modelCode, type ModelCode, type SetParameter } from "./model.ts";

export type Counted = Exclude<keyof Work, "switches" | "steps">;

/** What the rest of a run lends to its system. */
export interface Lent {
  /** The times between which f may be taken. */
  bounds(): readonly [low: Expr, high: Expr];
  count(what: Counted): void;
}

/** A number that depends on the time and the state: text, or else where the host finds the user's function. */
export type Watched = Expr | ((context: HostContext) => { readonly value: StateFunction; readonly subject: string });

const watchedBinding =
  (find: Exclude<Watched, Expr>): HostBinding =>
  (context) => {
    const [{ value, subject }, y] = [find(context), new Float64Array(context.problem.names.length)];
    return (arrays) => {
      y.set(arrays[1]);
      const result: unknown = value(arrays[0][0], y, context.system.named);
      if (typeof result !== "number") throw new IvimError("invalid-input", `${subject}, not ${typeof result}.`);
      arrays[0][0] = result;
    };
  };

/** The problem inside a kernel, with the numbers of the current run. */
export class RunSystem {
  readonly #ports: Ports;
  readonly #lent: Lent;
  readonly #model: ModelCode;
  readonly #atol?: VectorCell;
  #evaluations = 0;

  constructor(ports: Ports, lent: Lent) {
    this.#ports = ports;
    this.#lent = lent;
    this.#model = modelCode(ports);
    if (!ports.k.unrolls) this.#atol = ports.vectors.stateCell();
  }

  start(loadParameters: (set: SetParameter) => void): void {
    this.#model.start(loadParameters);
    if (this.#atol) this.#ports.read(this.#ports.slots.atol, this.#ports.vectors.size, this.#atol.setEntry);
  }

  readonly rtol = (): Expr => this.#ports.setting("rtol");

  readonly atol = (): KernelVector => {
    const { recorder, slots } = this.#ports;
    return this.#atol ?? { entry: (i) => recorder.shared(slots.atol + (i as number)) };
  };

  readonly count = (what: Counted): void => this.#lent.count(what);

  readonly rhs = (t: Expr, y: KernelVector): KernelVector => {
    this.count("evaluations");
    const slope = this.#model.rates(this.#inside(t), y);
    const evaluation = ++this.#evaluations;
    // A small model would get away with it, and a large one would silently read the newer slope.
    const entry: KernelVector["entry"] = (i) => {
      if (evaluation === this.#evaluations) return slope.entry(i);
      throw new IvimError(
        "invalid-input",
        "A scheme used a slope after f was taken again. Keep it with vectors.pin().",
      );
    };
    return { entry };
  };

  /** Text of the problem, at a time and a state. */
  evaluate(expressions: readonly Expr[], t: Expr, y: KernelVector): Expr[] {
    return evaluate(expressions, t, y, this.#model.parameter);
  }

  /** Text or functions, at a time and a state. */
  watch(watched: readonly Watched[], t: Expr, y: KernelVector): Expr[] {
    const ports = this.#ports;
    const ofText = this.evaluate(
      watched.map((each) => (typeof each === "function" ? 0 : each)),
      t,
      y,
    );
    const shown = watched.some((each) => typeof each === "function") ? [ports.shown(y).array] : [];
    return watched.map((each, j) =>
      typeof each === "function" ? ports.callHost(watchedBinding(each), [t], shown)(0) : ofText[j],
    );
  }

  /** The problem as a scheme sees it, which declares its state in `k`. */
  seenFrom(k: LoopBuilder): VectorSystem {
    const { problem, precision, linearSolver } = this.#ports.design;
    const { rtol, atol, rhs, count } = this;
    const system: VectorSystem = {
      ...{ problem, precision, rtol, atol, rhs, count },
      vectors: new VectorSpace(k, problem.names.length),
      parameter: this.#model.parameter,
      sparsity: () => sparsityOf(problem),
      jacobian: (t, y, entries) => {
        count("jacobians");
        if (this.#model.jacobian) this.#model.jacobian(this.#inside(t), y, entries);
        else differenceJacobian(k, system, t, y, entries);
      },
      linearSystems: (shape) => linearSolver.open(k, system, shape),
    };
    return system;
  }

  #inside(t: Expr): Expr {
    return clamp(t, ...this.#lent.bounds());
  }
}
