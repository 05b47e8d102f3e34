import {
  add,
  apply,
  clamp,
  div,
  errorWeights,
  finite,
  greater,
  le,
  lt,
  mul,
  or,
  PRECISIONS,
  select,
  sqrt,
  sub,
  tolerancesOf,
  uniform,
} from "@ivim/core";
import type { Cell, Expr, KernelVector, LoopBuilder, VectorSystem } from "@ivim/core";

// Stiffness shows as windows that are long beside the fastest rate. The iteration's own changes hide that rate, as it
// damps the very components that hold it back. So each window spends one evaluation on a step of the power method:
// it nudges the state along a direction, and the change of the slope is the next direction.

/** Each window scores the octaves by which the square of h times the fastest rate lies above this, or below. */
const STIFF = 4;
/** The most octaves that one window can score, either way. */
const MOST_OCTAVES = 4;
/** The score at which a stiff scheme takes over. The steps of BDF are so cheap that it can hardly come too soon. */
export const PATIENCE = { radau: 6, bdf: 3 };
/** A Jacobian by differences adds a point for so many of its diagonals, up to the most. */
const COSTLY = { diagonals: 8, most: 30 };

/**
 * A small model whose events assign, as doses do, decays afresh after each. Windows with hρ just above 1 then take ten
 * iterations, where a Radau window takes two. So it is scored from a lower mark too, over long enough to repay compiling.
 */
const DOSED = { variables: 8, octaves: 2.5, patience: 200 };

const isDosed = ({ problem: { model, names, events } }: VectorSystem): boolean =>
  model.kind === "text" && names.length <= DOSED.variables && events.some(({ action }) => action);

function extraPatience({ problem, sparsity }: VectorSystem): number {
  if (problem.model.kind === "text" || problem.sparsity) return 0;
  const { lower, upper } = sparsity().band;
  return Math.min(Math.floor(Math.max(lower, upper) / COSTLY.diagonals), COSTLY.most);
}

/** A little of every direction, with no pattern, so that the power method cannot miss the fastest or die out. */
const seedOf = (variable: number): number => 0.02 * Math.sin(1 + variable * variable);

/** A window that stands, and a state near its end at which the slope is known. */
interface Window {
  readonly end: Expr;
  readonly h: Expr;
  readonly y: KernelVector;
  readonly next: KernelVector;
  readonly state: KernelVector;
  readonly slope: KernelVector;
}

export function stiffnessProbe(
  k: LoopBuilder,
  system: VectorSystem,
  leastPatience: number,
): { start(): void; isStiff(window: Window): Expr } {
  const { vectors } = system;
  const [score, direction] = [k.stateCell(), vectors.stateCell()];
  const slowScore = isDosed(system) ? k.stateCell() : undefined;
  const patience = leastPatience + extraPatience(system);
  const seeds = vectors.constant(Array.from({ length: vectors.size }, (_, variable) => seedOf(variable)));
  return {
    start() {
      score.set(0);
      slowScore?.set(0);
      direction.set(uniform(0));
    },
    isStiff({ end, h, y, next, state, slope }) {
      // In units of the tolerance: little, but well above rounding.
      const reach = greater(0.01, div(200 * PRECISIONS[system.precision].epsilon, system.rtol()));
      const weights = errorWeights(system, y, next);
      const nudged = vectors.combine(
        state,
        reach,
        [1, 1],
        [direction, vectors.map(mul, seeds, tolerancesOf(system, y, next))],
      );
      const response = vectors.combine(undefined, h, [1, -1], [system.rhs(end, nudged), slope]);
      const [cause, effect] = vectors.meanSquares([vectors.map(sub, nudged, state), response], weights);
      const scale = select(lt(0, effect), div(1, sqrt(effect)), 0);
      direction.set(vectors.map((value) => select(finite(effect), mul(scale, value), 0), response));
      // The weights can distort one ratio, but the distortions cancel in a sum of logarithms.
      const octaves = apply("exponent", clamp(div(effect, mul(STIFF, cause)), 2 ** -MOST_OCTAVES, 2 ** MOST_OCTAVES));
      const evidence = select(finite(div(effect, cause)), add(octaves, 0.5), 0);
      const reaches = (cell: Cell, gain: Expr, mark: number): Expr => {
        const total = greater(add(cell.get(), gain), 0);
        cell.set(select(le(mark, total), 0, total));
        return le(mark, total);
      };
      const isStiff = reaches(score, evidence, patience);
      return slowScore ? or(isStiff, reaches(slowScore, add(evidence, DOSED.octaves), DOSED.patience)) : isStiff;
    },
  };
}
