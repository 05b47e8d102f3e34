import { abs, and, lt, mul, not, or, select, setAll, square, sub } from "@ivim/core";
import type { Expr, KernelVector, LinearSystems, LoopBuilder, Position, VectorParts, VectorSystem } from "@ivim/core";
import { fastestRateSquared } from "./rates.ts";

/** Up to this size, a fresh Jacobian and factorisation cost less than the iterations that they save. */
const ALWAYS_FRESH = 16;
/** Factors are kept while the window's length stays within this share of theirs. */
const DRIFT = 0.05;
/** The window keeps its length, and so its factors, rather than grow by less than this. */
const HOLD_BELOW = 1.5;
/** More iterations than this call for a new Jacobian. */
const SLOW = 3;

/** The linear systems of one window. */
export interface WindowSystems {
  readonly systems: LinearSystems;
  /** Gets the factors ready. With `anew`, the Jacobian is taken at this state whatever its age. */
  prepare(state: KernelVector, anew: Expr): void;
  /** Hears how the iteration went. */
  review(settled: Expr, turns: Expr): void;
  accept(): void;
  /** The square of the window's length times the fastest rate, if that is known. */
  rateSquared(): Expr | undefined;
  resize?(proposed: Expr, accepted: Expr): Expr;
}

/** When a collocation method takes a new Jacobian, and when it factorises. */
export interface Linearisation {
  start(): void;
  restart(): void;
  open(t: Expr, h: Expr, shift: (mode: Position) => VectorParts): WindowSystems;
}

const rateOf = (k: LoopBuilder, system: VectorSystem, { entries }: LinearSystems, scale: Expr): Expr | undefined =>
  entries && fastestRateSquared(k, system.sparsity(), (entry) => mul(scale, entries.get(entry)));

function alwaysFresh(k: LoopBuilder, system: VectorSystem, count: number): Linearisation {
  return {
    start: () => undefined,
    restart: () => undefined,
    open(t, h, shift) {
      const systems = system.linearSystems({ count, parts: 2, lasting: false });
      return {
        systems,
        prepare(state) {
          systems.linearise(t, state);
          systems.factorise(h, shift);
        },
        review: () => undefined,
        accept: () => undefined,
        rateSquared: () => rateOf(k, system, systems, mul(-1, h)),
      };
    },
  };
}

function reusing(k: LoopBuilder, system: VectorSystem, count: number): Linearisation {
  const systems = system.linearSystems({ count, parts: 2, lasting: true });
  const [wanted, isCurrent, factorisedStep, rate] = [0, 1, 2, 3].map(() => k.stateCell());
  return {
    start: () => systems.start?.(),
    restart: () => setAll([wanted, isCurrent], [1, 0]),
    open: (t, h, shift) => ({
      systems,
      prepare(state, anew) {
        k.when(or(or(anew, systems.matrixFree?.() ?? 0), and(wanted.get(), not(isCurrent.get()))), () => {
          systems.linearise(t, state);
          setAll([isCurrent, factorisedStep, rate], [not(anew), 0, rateOf(k, system, systems, 1) ?? 0]);
        });
        k.when(not(lt(abs(sub(h, factorisedStep.get())), mul(DRIFT, abs(h)))), () => {
          systems.factorise(h, shift);
          factorisedStep.set(h);
        });
      },
      review: (settled, turns) => wanted.set(or(not(settled), lt(SLOW, turns))),
      accept: () => isCurrent.set(0),
      rateSquared: () => systems.entries && mul(square(h), rate.get()),
      resize(proposed, accepted) {
        const isNear = and(lt(mul(0.9, abs(h)), proposed), lt(proposed, mul(HOLD_BELOW, abs(h))));
        return select(and(and(accepted, isNear), not(systems.matrixFree?.() ?? 0)), abs(h), proposed);
      },
    }),
  };
}

/** `count` is the number of complex systems in a window. */
export const linearisation = (k: LoopBuilder, system: VectorSystem, count: number): Linearisation =>
  (k.unrolls || system.vectors.size <= ALWAYS_FRESH ? alwaysFresh : reusing)(k, system, count);
