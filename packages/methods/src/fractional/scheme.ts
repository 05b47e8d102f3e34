import { lazy, remember, type Rule, type Scheme } from "@ivim/core";
import { collocationOf } from "../adaptive/collocation.ts";
import { linearisedStepper } from "../adaptive/linearised.ts";
import { linearisedScheme } from "../adaptive/schemes.ts";
import { defineScheme } from "../define-scheme.ts";
import { fractionalMemory } from "./memory.ts";
import { withMemory } from "./rules.ts";

const schemes = new WeakMap<Scheme, Scheme[]>();

/** The iteration with the linearised multiplier, with a memory plugged in. */
export function fractionalScheme(rule: Rule, rtol: number): Scheme {
  const ordinary = linearisedScheme(rule, false);
  // In steps of two, so that one compiled kernel serves many tolerances.
  const digits = 2 * Math.max(2, Math.ceil(-Math.log10(rtol) / 2 - 1e-9));
  const make = (): Scheme => {
    const collocation = lazy(() => withMemory(collocationOf(rule)));
    return defineScheme({
      errorOrder: ordinary.errorOrder,
      degree: ordinary.degree,
      stepper: (k, system) =>
        linearisedStepper(collocation(), false, k, system, fractionalMemory(collocation(), digits, k, system)),
    });
  };
  return (remember(schemes, ordinary, () => [])[digits] ??= make());
}
