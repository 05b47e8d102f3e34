import { IvimError, lazy, remember, type Rule, type Scheme } from "@ivim/core";
import { defineScheme } from "../define-scheme.ts";
import { bdfStepper, HIGHEST_ORDER } from "./bdf.ts";
import { collocationOf } from "./collocation.ts";
import { linearisedStepper } from "./linearised.ts";
import { picardStepper } from "./picard.ts";

/** Beyond this, the eigenvectors of the differentiation matrix are too near one another. */
const LARGEST_LINEARISED_WINDOW = 12;

const schemes = new WeakMap<Rule, Scheme[]>();

/** Compiled code is kept per scheme, so each variant of a rule's schemes is made once. */
function variantOf(rule: Rule, variant: number, make: () => Scheme): Scheme {
  return (remember(schemes, rule, () => [])[variant] ??= make());
}

export function picardScheme(rule: Rule, patience?: number): Scheme {
  return variantOf(rule, 2 + (patience ?? 0), () =>
    defineScheme({
      errorOrder: rule.errorOrder,
      degree: rule.nodes.length,
      stepper: (k, system) => picardStepper(rule, patience, k, system),
    }),
  );
}

export function linearisedScheme(rule: Rule, handsOver: boolean): Scheme {
  const size = rule.nodes.length - 1;
  if (size > LARGEST_LINEARISED_WINDOW) {
    const advice = `It takes at most ${LARGEST_LINEARISED_WINDOW}: lower the basis's degree.`;
    throw new IvimError("limit", `The linearised multiplier was given windows of ${size} intervals. ${advice}`);
  }
  return variantOf(rule, Number(handsOver), () => {
    const collocation = lazy(() => collocationOf(rule));
    return defineScheme({
      errorOrder: size + 1,
      degree: size,
      stepper: (k, system) => linearisedStepper(collocation(), handsOver, k, system),
    });
  });
}

export const bdfScheme = lazy(() =>
  defineScheme({ errorOrder: HIGHEST_ORDER + 1, degree: HIGHEST_ORDER, stepper: bdfStepper }),
);
