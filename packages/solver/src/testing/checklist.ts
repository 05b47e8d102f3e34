import { IvimError, type MaybePromise, type Plugin } from "@ivim/core";
import type { PluginKind } from "../plugins.ts";
import type { Solver } from "../solver.ts";
import { createSolver } from "../whole.ts";

/** One thing that must hold of a plugin. */
export interface Check {
  readonly name: string;
  /** What to mend if it fails. */
  readonly advice: string;
  /** The checks after it mean nothing if it fails. */
  readonly vital?: boolean;
  /** The plugin may decline it, with the code `unsupported`. */
  readonly optional?: boolean;
  /** Throws if it fails. Gives false if it does not apply. */
  run(): MaybePromise<unknown>;
}

/** What a check found, as against what a plugin threw. */
class Fault extends Error {}

export function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Fault(`${fault}.`);
}

export const brief = (value: number): string => String(Number(value.toPrecision(3)));

export const filled = (length: number, entry: (index: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, index) => entry(index));

/** The largest magnitude, or NaN if there is one. */
export const peak = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** `what` names an entry. The tolerance is relative for entries above 1, and absolute for the rest. */
export function demandClose(
  found: ArrayLike<number>,
  wanted: ArrayLike<number>,
  tolerance: number,
  what: (index: number) => string,
): void {
  demand(found?.length === wanted.length, `There are ${found?.length} values where ${wanted.length} are due`);
  for (let k = 0; k < wanted.length; k++) {
    const isClose = Number.isFinite(wanted[k])
      ? Math.abs(found[k] - wanted[k]) <= tolerance * Math.max(1, Math.abs(wanted[k]))
      : Object.is(found[k], wanted[k]);
    if (!isClose) demand(false, `${what(k)} is ${found[k]}, and should be ${wanted[k]}`);
  }
}

/** The error that some work ends with, if any. */
export async function errorOf(work: () => unknown): Promise<unknown> {
  try {
    await work();
    return undefined;
  } catch (error) {
    return error;
  }
}

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof IvimError && codes.includes(error.code);

/** Runs the checks of a plugin, on a solver of their own. */
export async function runChecks(
  plugin: Plugin,
  kind: PluginKind,
  checksOn: (solver: Solver) => MaybePromise<readonly Check[]>,
): Promise<string[]> {
  const solver = createSolver({ plugins: [plugin] });
  const given = plugin.kind === "stepping" || plugin.kind === "grid" ? "method" : plugin.kind;
  if (given !== kind)
    throw new IvimError("invalid-input", `"${plugin.name}" is a ${given}, and this checks a ${kind}.`);
  const passed: string[] = [];
  const failed: string[] = [];
  let ending = "";
  try {
    for (const check of await checksOn(solver)) {
      try {
        if ((await check.run()) !== false) passed.push(check.name);
      } catch (error) {
        if (check.optional && hasCode(error, "unsupported")) {
          passed.push(`${check.name}: declined as unsupported`);
          continue;
        }
        const finding = error instanceof Fault ? error.message : `It threw "${String(error)}".`;
        failed.push(`\n- ${check.name}: ${finding} ${check.advice}`);
        if (!check.vital) continue;
        ending = "\nThe other checks can run once that is mended.";
        break;
      }
    }
  } finally {
    solver.dispose();
  }
  if (failed.length === 0) return passed;
  const count = failed.length === 1 ? "a check" : `${failed.length} checks`;
  throw new IvimError("invalid-input", `The ${kind} "${plugin.name}" failed ${count}.${failed.join("")}${ending}`);
}
