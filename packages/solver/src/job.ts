import {
  IvimError,
  PRECISIONS,
  remember,
  type Basis,
  type Engine,
  type LinearSolver,
  type Method,
  type NumberList,
  type Precision,
  type Problem,
  type Setting,
  type StateFunction,
} from "@ivim/core";
import { findJumps, smallestStep, spanOf, within, type Jumps, type Quantity, type Span } from "@ivim/integrator";
import { algebra } from "./algebra.ts";
import { invalid } from "./invalid.ts";
import { override, placeOf } from "./names.ts";
import type { SolveOptions } from "./options.ts";
import { checkOrders } from "./problem/index.ts";

/** A reduction, with its name and what the user gave for it. */
export interface NamedQuantity extends Quantity {
  readonly name: string;
  readonly source: string | StateFunction;
}

/** A problem and its options, checked against each other, with the defaults filled in. */
export interface Job extends Setting {
  readonly span: Span<number>;
  readonly jumps: Jumps;
  readonly quantities: readonly NamedQuantity[];
  readonly linearSolver: LinearSolver;
  readonly method: Method;
  readonly engine: Engine;
  readonly atol: Float64Array;
  readonly parameters: Float64Array;
  readonly initial: Float64Array;
  readonly saveAt?: Float64Array;
  readonly maxSteps: number;
  readonly maxStep: number;
  readonly signal?: AbortSignal;
}

const DEFAULT_MAX_STEPS = 1_000_000;
const NO_QUANTITIES: Job["quantities"] = [];

type Defaults = Pick<Job, "initial" | "parameters" | "jumps">;
const defaults = new WeakMap<Problem, Defaults>();

/** Kept, since reading a frozen array is slow beside a small solve. */
function defaultsOf(problem: Problem): Defaults {
  return remember(defaults, problem, () => ({
    initial: Float64Array.from(problem.initial),
    parameters: Float64Array.from(problem.parameterValues),
    jumps: findJumps(problem, []),
  }));
}

function precisionOf(engine: Engine, asked = engine.precisions[0]): Precision {
  if (engine.precisions.includes(asked)) return asked;
  const offered = engine.precisions.map((precision) => `"${precision}"`).join(" or ");
  throw new IvimError(
    "unsupported",
    `The "${engine.name}" backend has no precision "${asked}". Use ${offered}, or another backend.`,
  );
}

function tolerancesOf(
  { names }: Problem,
  options: SolveOptions,
  precision: Precision,
): { rtol: number; atol: Float64Array } {
  const { defaultRtol, defaultAtol, smallestRtol, tiny } = PRECISIONS[precision];
  const { rtol = defaultRtol, atol: given = defaultAtol } = options;
  if (rtol < smallestRtol) {
    const advice = { f32: ', or use precision "df64" or the CPU', df64: ", or use the CPU", f64: "" }[precision];
    throw invalid(`An rtol of ${rtol} cannot be met in ${precision}. Raise it to ${smallestRtol} or more${advice}.`);
  }
  const atol = new Float64Array(names.length).fill(typeof given === "number" ? given : defaultAtol);
  if (typeof given !== "number") override(atol, given, ["atol", "variable"], names);
  for (let v = 0; v < atol.length; v++) {
    if (atol[v] < 0) throw invalid(`atol must be 0 or more, not ${atol[v]}.`);
    atol[v] = Math.max(atol[v], tiny);
  }
  return { rtol, atol };
}

function saveTimes(given: NumberList, { start, end, direction }: Span<number>): Float64Array {
  return Float64Array.from(given, (t, k) => {
    const held = within(t, start, end);
    if (held === undefined) throw invalid(`saveAt[${k}] is ${t}, which lies outside the span [${start}, ${end}].`);
    if (k > 0 && (t - given[k - 1]) * direction < 0) {
      throw invalid(`saveAt must run from ${start} towards ${end}, but ${t} comes after ${given[k - 1]}. Sort it.`);
    }
    return held;
  });
}

function checkFractional(problem: Problem, parameters: Float64Array, method: Method): void {
  checkOrders(problem, parameters);
  const refuse = (message: string): never => {
    throw new IvimError("unsupported", message);
  };
  if (!method.fractional)
    refuse(`${method.name} cannot solve fractional equations. Use the default method, or ivim().`);
  if (problem.span[1] < problem.span[0])
    refuse("A fractional equation remembers its past, so its span must run forwards.");
  if (problem.events.some(({ action }) => action)) {
    refuse(
      "A fractional equation remembers its past, so an event cannot assign to it. Events can be noted, or terminal.",
    );
  }
}

export function jobOf(
  problem: Problem,
  options: SolveOptions,
  chosen: {
    method: Method;
    engine: Engine;
    linearSolver: LinearSolver;
    precision?: Precision;
    basis(basis: Basis | string): Basis;
  },
): Job {
  const { method, engine, basis, linearSolver } = chosen;
  const precision = precisionOf(engine, chosen.precision);
  const span = spanOf(problem.span[0], problem.span[1], precision);
  const usual = defaultsOf(problem);
  const parameters = usual.parameters.slice();
  const initial = usual.initial.slice();
  if (options.parameters) override(parameters, options.parameters, ["parameters", "parameter"], problem.parameterNames);
  if (options.initial) {
    override(initial, options.initial, ["initial", "variable"], problem.names, (name, value) => {
      // A fractional equation's initial derivative is kept among the parameters.
      const place = placeOf(name, problem.parameterNames);
      if (!problem.caputo?.slopes.includes(place)) return false;
      parameters[place] = value;
      return true;
    });
  }
  if (problem.caputo) checkFractional(problem, parameters, method);
  const farthest = Math.max(Math.abs(span.start), Math.abs(span.end));
  const maxStep = Math.min(options.maxStep ?? Infinity, span.length);
  if (maxStep < span.length && maxStep < (smallestStep(span, farthest) as number)) {
    throw invalid(`A maxStep of ${maxStep} is too short to move the time along in ${precision}. Raise it.`);
  }
  const { rtol, atol } = tolerancesOf(problem, options, precision);
  if (precision !== "f64" && span.length > 0 && PRECISIONS[precision].epsilon * farthest > 10 * rtol * span.length) {
    throw invalid(
      `In ${precision}, times near ${farthest} are too coarse for this span. Count the time from 0, or use the CPU.`,
    );
  }
  return {
    problem,
    precision,
    rtol,
    algebra,
    basis,
    span,
    jumps: usual.jumps,
    quantities: NO_QUANTITIES,
    linearSolver,
    method,
    engine,
    atol,
    parameters,
    initial,
    maxStep,
    saveAt: options.saveAt && saveTimes(options.saveAt, span),
    maxSteps: Math.min(options.maxSteps ?? DEFAULT_MAX_STEPS, Number.MAX_SAFE_INTEGER),
    signal: options.signal,
  };
}
