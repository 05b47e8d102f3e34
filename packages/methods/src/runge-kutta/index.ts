import { didYouMean, IvimError, remember, type SteppingMethod } from "@ivim/core";
import { defineScheme } from "../define-scheme.ts";
import { dop853, dopri5 } from "./dormand-prince.ts";
import { rungeKuttaStepper } from "./stepper.ts";
import { pairOf, type Pair, type Tableau } from "./tableau.ts";

export type { Tableau };

function methodOf(pair: Pair): SteppingMethod {
  const { errorOrder, degree } = pair;
  const schemes = [defineScheme({ errorOrder, degree, stepper: (k, system) => rungeKuttaStepper(pair, k, system) })];
  return {
    kind: "stepping",
    name: pair.name === "dop853" ? "rungeKutta" : `rungeKutta(${pair.name})`,
    schemes: () => schemes,
  };
}

const BUILT_IN = { dop853, dopri5 };
const builtIn = new Map<string, SteppingMethod>();
const custom = new WeakMap<Tableau, SteppingMethod>();

/**
 * An explicit Runge–Kutta pair, for problems that are not stiff: Dormand and Prince's of order 8 (`"dop853"`, the
 * default) or 5 (`"dopri5"`), or your own.
 */
export function rungeKutta(tableau: "dop853" | "dopri5" | Tableau = "dop853"): SteppingMethod {
  if (typeof tableau !== "string") return remember(custom, tableau, () => methodOf(pairOf(tableau)));
  if (Object.hasOwn(BUILT_IN, tableau)) return remember(builtIn, tableau, () => methodOf(BUILT_IN[tableau]()));
  const hint = didYouMean(tableau, Object.keys(BUILT_IN));
  throw new IvimError("invalid-input", `There is no tableau "${tableau}". Give "dop853", "dopri5" or your own.${hint}`);
}
