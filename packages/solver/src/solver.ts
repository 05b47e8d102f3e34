import { lazy, runAsync, runSync, validate, type Problem, type Solution, type Task } from "@ivim/core";
import * as z from "zod/mini";
import { createContainer, SERVICES, type SolverOptions } from "./container.ts";
import { invalid } from "./invalid.ts";
import { checkSolveOptions, sharedOptions, type SolveOptions } from "./options.ts";
import { isProblem } from "./problem/index.ts";
import { OF_WHOLE_SOLUTIONS, Simulator, type SimulateOptions, type Simulation } from "./simulation.ts";
import { solveJob } from "./solve/solve.ts";
import type { SweepOptions, SweepResult } from "./sweep/options.ts";

/** A set of plugins and defaults, with devices and threads of its own. */
export interface Solver {
  /** Solves a problem. */
  solve<V extends string, P extends string>(
    problem: Problem<V, P>,
    options?: NoInfer<SolveOptions<V, P>>,
  ): Promise<Solution<V>>;
  /** Solves a problem on the CPU, with no promise. */
  solveSync<V extends string, P extends string>(
    problem: Problem<V, P>,
    options?: NoInfer<SolveOptions<V, P>>,
  ): Solution<V>;
  /** Starts a solve with no end, on the CPU, to be moved along and changed by its caller. */
  simulate<V extends string, P extends string>(
    problem: Problem<V, P>,
    options?: NoInfer<SimulateOptions<V, P>>,
  ): Simulation<V, P>;
  /** Solves a problem for many parameters and initial values. */
  sweep<V extends string, P extends string, R extends string = never>(
    problem: Problem<V, P>,
    options: SweepOptions<NoInfer<V>, NoInfer<P>, R>,
  ): Promise<SweepResult<V, R>>;
  /** A sweep, chunk by chunk, in bounded memory. */
  sweepChunks<V extends string, P extends string, R extends string = never>(
    problem: Problem<V, P>,
    options: SweepOptions<NoInfer<V>, NoInfer<P>, R>,
  ): AsyncGenerator<SweepResult<V, R>>;
  /** Lets go of its devices and threads. A later call takes new ones. */
  dispose(): void;
}

function checkProblem(problem: unknown): void {
  if (!isProblem(problem)) throw invalid("The first argument must be a problem. Make one with defineProblem({ … }).");
}

/** On first use, so that a page that only solves does without. */
const sweepCode = lazy(() => import("./sweep/index.ts"));

function loadSweeps(problem: unknown): ReturnType<typeof sweepCode> {
  checkProblem(problem);
  return sweepCode();
}

/** Makes a solver with the built-in plugins and yours. */
export function createSolver(defaults?: SolverOptions): Solver {
  if (defaults !== undefined) {
    const { backend, method, linearSolver } = sharedOptions();
    validate(
      z.strictObject({ plugins: z.optional(z.array(z.unknown())), backend, method, linearSolver }),
      defaults,
      "createSolver",
    );
  }
  const container = createContainer(defaults);
  const prepare = container.get(SERVICES.prepare);
  const usualBackend = container.get(SERVICES.defaults).backend;

  function* solving(problem: Problem, options: SolveOptions = {}, synchronous: boolean): Task<Solution> {
    checkProblem(problem);
    checkSolveOptions(options, synchronous ? "solveSync" : "solve");
    return (yield* solveJob(yield* prepare(problem, options), synchronous, options.onProgress)).solution;
  }

  const isWatched = (options?: SolveOptions): boolean =>
    options?.signal !== undefined || options?.onProgress !== undefined;
  const solver = {
    solve: (problem: Problem, options?: SolveOptions) => runAsync(solving(problem, options, false), isWatched(options)),
    solveSync: (problem: Problem, options?: SolveOptions) => runSync(solving(problem, options, true)),
    simulate(problem: Problem, options: SolveOptions = {}): Simulation {
      checkProblem(problem);
      checkSolveOptions(options, "simulate");
      const unfit = OF_WHOLE_SOLUTIONS.find((name) => options[name] !== undefined);
      if (unfit)
        throw invalid(
          `simulate keeps no solution and is synchronous, so it has no ${unfit}. Call get after each advance.`,
        );
      return new Simulator(runSync(prepare(problem, options)), options.maxStep);
    },
    async sweep(problem: Problem, options: SweepOptions) {
      const { sweeperFor, wholeSweep } = await loadSweeps(problem);
      return wholeSweep(await sweeperFor(problem, options, usualBackend, prepare), options);
    },
    async *sweepChunks(problem: Problem, options: SweepOptions) {
      const { sweeperFor, chunkedSweep } = await loadSweeps(problem);
      yield* chunkedSweep(await sweeperFor(problem, options, usualBackend, prepare), options);
    },
    dispose: () => container.get(SERVICES.ownedBackends).forEach((backend) => backend.dispose?.()),
  };
  return solver as Solver;
}

const usual = lazy(() => createSolver());

/** Solves a problem. */
export const solve: Solver["solve"] = (problem, options) => usual().solve(problem, options);

/** Solves a problem on the CPU, with no promise. */
export const solveSync: Solver["solveSync"] = (problem, options) => usual().solveSync(problem, options);

/** Starts a solve with no end, on the CPU, to be moved along and changed by its caller. */
export const simulate: Solver["simulate"] = (problem, options) => usual().simulate(problem, options);

/** Solves a problem for many parameters and initial values. */
export const sweep: Solver["sweep"] = (problem, options) => usual().sweep(problem, options);

/** A sweep, chunk by chunk, in bounded memory: `for await (const chunk of sweepChunks(problem, options))`. */
export const sweepChunks: Solver["sweepChunks"] = (problem, options) => usual().sweepChunks(problem, options);
