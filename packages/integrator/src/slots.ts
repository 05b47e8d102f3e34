import type { Problem } from "@ivim/core";
import type { Span } from "./span.ts";

/** The first of the numbers that a kernel's runs share. */
export const SETTING = {
  rtol: 0,
  maxStep: 1,
  maxSteps: 2,
  maxEvents: 3,
  start: 4,
  end: 5,
  length: 6,
  stepFloor: 7,
  /** The times to save at follow the stops. */
  stopCount: 8,
  saveCount: 9,
  /** The rest are for a single solve, which takes its steps in batches. */
  begins: 10,
  batchSteps: 11,
  dense: 12,
  /** How far from the start a step may reach, given the times to save at that the batch has been told of. */
  horizon: 13,
} as const;

/** Where the shared lists lie. */
export interface SharedSlots {
  readonly atol: number;
  /** The state, and then the parameters. */
  readonly values: number;
  /** What one batch of a solve hands to the next. The stops come after it: breakpoints and the end, or a grid. */
  readonly snapshot: number;
}

const FIRST_LIST = 14;

export function sharedSlots({ names, parameterNames }: Problem): SharedSlots {
  const values = FIRST_LIST + names.length;
  return { atol: FIRST_LIST, values, snapshot: values + names.length + parameterNames.length };
}

/** The numbers of a solve or a sweep. */
export interface Settings {
  readonly span: Span<number>;
  readonly rtol: number;
  readonly atol: Float64Array;
  readonly initial: Float64Array;
  readonly parameters: Float64Array;
  readonly maxStep: number;
  readonly maxSteps: number;
}

/** Fills in all that comes before the snapshot. */
export function writeSettings(
  shared: Float64Array,
  { span, rtol, atol, initial, parameters, maxStep, maxSteps }: Settings,
): void {
  shared[SETTING.rtol] = rtol;
  shared[SETTING.maxStep] = maxStep;
  shared[SETTING.maxSteps] = shared[SETTING.maxEvents] = maxSteps;
  shared[SETTING.start] = span.start;
  shared[SETTING.end] = span.end;
  shared[SETTING.length] = span.length;
  shared[SETTING.stepFloor] = span.stepFloor;
  const size = atol.length;
  for (let v = 0; v < size; v++) {
    shared[FIRST_LIST + v] = atol[v];
    shared[FIRST_LIST + size + v] = initial[v];
  }
  for (let p = 0; p < parameters.length; p++) shared[FIRST_LIST + 2 * size + p] = parameters[p];
}

/** The first outputs of every run. The reductions follow the final state. */
export const OUTPUT = { status: 0, t: 1, steps: 2, saves: 3, final: 4 } as const;
