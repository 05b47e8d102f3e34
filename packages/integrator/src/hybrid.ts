import { lazy, lt, type Expr, type Problem, type ProblemEvent, type Trigger } from "@ivim/core";
import { discreteIn, holdPieces, holdSides, sparseJacobian, stateSwitches } from "@ivim/equations";
import type { HeldPiece, Surface } from "@ivim/equations";
import { switchTests, type SwitchTests } from "./stepping/switches.ts";

/** Where a problem's solution is other than smooth, and what a run must hold to make it smooth in between. */
export interface Hybrid {
  /** The problem, with its modes as further parameters: the current pieces of tables, and the sides of surfaces. */
  readonly problem: Problem;
  /** The parameters that events assign to. */
  readonly assigned: readonly number[];
  readonly pieces: readonly HeldPiece[];
  readonly surfaces: readonly Surface[];
  readonly tests?: SwitchTests;
  /** Whether any event's times are known beforehand. */
  readonly hasClocks: boolean;
  /** Whether steps must end at any times but the span's end. */
  readonly hasStops: boolean;
  readonly warnings: readonly string[];
}

/** What the analysis depends on, beside the problem. */
export interface HybridOptions {
  /** Further expressions that will be followed along the steps. */
  readonly watched: readonly unknown[];
  readonly hasWindows: boolean;
  /** How many surfaces can be located. With 0 it is left to step control; with "fixed", the steps cannot be chosen. */
  readonly surfaces: number | "fixed";
}

export const triggersOf = ({ triggers, when, direction }: ProblemEvent): readonly Trigger[] =>
  triggers ?? [{ kind: "crossing", value: when, direction }];

/** Whether an event ends a step, rather than just being noted. */
export const interrupts = ({ terminal, action, triggers, after }: ProblemEvent): boolean =>
  terminal || action !== undefined || triggers !== undefined || after !== undefined;

export const assigns = ({ events }: Problem): boolean => events.some(({ action }) => action);

const textsAmong = (values: readonly unknown[]): Expr[] =>
  values.filter((value) => typeof value !== "function") as Expr[];

function holdModes(
  problem: Problem,
  watched: readonly Expr[],
  mostSurfaces: number,
): Pick<Hybrid, "problem" | "pieces" | "surfaces" | "warnings"> {
  const { model } = problem;
  const [names, isDiscrete] = [[...problem.parameterNames], discreteIn(model)];
  const allocate = (count: number): number =>
    names.push(...Array.from({ length: count }, (_, k) => `mode ${names.length + k}`)) - count;
  const given = model.kind === "text" ? model.rates : [];
  const { roots, pieces } = problem.tables
    ? holdPieces(given, allocate, isDiscrete)
    : { roots: given, pieces: [] as HeldPiece[] };
  // Text that is only watched looks its pieces up, and needs no more than that steps end at the knots.
  if (problem.tables)
    pieces.push(...holdPieces(watched, allocate, isDiscrete).pieces.filter(({ speed }) => speed !== undefined));
  const switches = mostSurfaces > 0 ? stateSwitches(roots, isDiscrete) : [];
  const isLocated = switches.length > 0 && switches.length <= mostSurfaces;
  const { rates, surfaces } = isLocated
    ? holdSides(roots, new Set(switches), allocate, isDiscrete)
    : { rates: roots, surfaces: [] };
  const warnings =
    switches.length > mostSurfaces
      ? [
          `The equations compare the state in ${switches.length} places, and ${mostSurfaces} can be located. Step control finds the jumps instead, and the solution cannot slide.`,
        ]
      : [];
  if (names.length === problem.parameterNames.length) return { problem, pieces, surfaces, warnings };
  const held: Problem = {
    ...problem,
    parameterNames: names,
    parameterValues: names.map((_, k) => problem.parameterValues[k] ?? 0),
    model: model.kind === "text" ? { kind: "text", rates, jacobian: lazy(() => sparseJacobian(rates)) } : model,
  };
  return { problem: held, pieces, surfaces, warnings };
}

export function hybridOf(problem: Problem, options: HybridOptions): Hybrid {
  const { model, events, breakpoints } = problem;
  const triggers = events.flatMap(triggersOf);
  const watched = textsAmong([
    ...triggers.flatMap((each) => (each.kind === "crossing" ? [each.value] : [])),
    ...options.watched,
  ]);
  const held =
    options.surfaces === "fixed"
      ? { problem, pieces: [], surfaces: [], warnings: [] }
      : holdModes(problem, watched, options.surfaces);
  // A step then ends at 48 for `t >= 48`, which a search for the zero could miss by a rounding.
  const thresholds = textsAmong(
    events.filter((event) => event.isCondition && interrupts(event)).map(({ when }) => when),
  );
  const tests = switchTests([
    ...thresholds.map((value) => lt(value, 0)),
    ...(model.kind === "text" ? model.rates : []),
    ...watched,
  ]);
  const hasClocks = triggers.some(({ kind }) => kind !== "crossing") || events.some(({ after }) => after !== undefined);
  return {
    ...held,
    assigned: [...new Set(events.flatMap(({ parameterAction = [] }) => parameterAction.map(({ index }) => index)))],
    tests,
    hasClocks,
    hasStops: hasClocks || options.hasWindows || tests !== undefined || breakpoints.length + held.pieces.length > 0,
    warnings: [...problem.warnings, ...held.warnings],
  };
}
