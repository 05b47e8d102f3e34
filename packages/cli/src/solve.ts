import { IvimError, linspace, solve, type Solution } from "@ivim/solver";
import { loadModel, outputsFor, solveOptionsOf, type ModelOptions } from "./model.ts";
import { csvOf, withOutputs, type Output } from "./output.ts";
import { figure, type Series } from "./plot.ts";
import { badInput, interruption, progressBar, warn } from "./terminal.ts";

export interface SolveCommand extends ModelOptions {
  readonly points: number;
  readonly output?: readonly string[];
}

/** More curves than this cannot be told apart. */
const MOST_CURVES = 18;

export const curveOf = (label: string, x: ArrayLike<number>, y: ArrayLike<number>): Series => ({
  label,
  points: Array.from(x, (value, k) => [value, y[k]]),
});

export async function plotTo(
  picture: Output | undefined,
  title: string,
  across: string,
  series: readonly Series[],
): Promise<void> {
  if (picture && series.length > MOST_CURVES)
    warn(`The plot has the first ${MOST_CURVES} of ${series.length} curves. Choose some with --output.`);
  await picture?.write(
    figure(title, [{ title: "", x: { label: across }, y: { label: "" }, series: series.slice(0, MOST_CURVES) }]),
  );
}

export function timesOf([start, end]: ArrayLike<number> & Iterable<number>, points: number): Float64Array {
  if (points < 2) throw badInput("--points must be 2 or more, for the start and the end.");
  // The spacing is rounded as people would write it.
  return linspace(start, end, points).map((t, k, all) =>
    k % (all.length - 1) === 0 || Math.abs(end - start) < 1e-6 * Math.abs(t) ? t : Number(t.toPrecision(14)),
  );
}

export async function solveCommand(path: string, options: SolveCommand): Promise<void> {
  const signal = interruption();
  const { problem, columns: usual } = await loadModel(path, options);
  const columns = options.output ?? usual;
  const outputs = outputsFor(problem, columns);
  await withOutputs(options, async (table, picture) => {
    const settings = {
      ...solveOptionsOf(options),
      saveAt: timesOf(problem.span, options.points),
      outputs,
      signal,
      onProgress: progressBar(),
    };
    const outcome = await solve(problem, settings).catch((error: unknown) =>
      error instanceof IvimError && error.partial ? error : Promise.reject(error),
    );
    const solution = (outcome instanceof IvimError ? outcome.partial : outcome) as Solution;
    const values = columns.map((name, v) => (outputs ? solution.outputs[name] : solution.y[v]));
    const end = solution.events.findLast(({ index }) => problem.events[index].terminal)?.t;
    await table.write(csvOf([["t", ...columns]]));
    for (let k = 0; k < solution.t.length; k++)
      await table.write(csvOf([[solution.t[k], ...values.map((column) => column[k])]]));
    if (end !== undefined && end !== solution.t.at(-1))
      await table.write(csvOf([[end, ...columns.map((name) => solution.get(name))]]));
    for (const warning of solution.warnings.slice(problem.warnings.length)) warn(warning);
    if (picture)
      await plotTo(
        picture,
        path,
        "t",
        columns.map((name, v) => curveOf(name, solution.t, values[v])),
      );
    if (outcome instanceof IvimError) throw outcome;
  });
}
