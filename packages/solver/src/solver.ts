import {
  lazy,
  runAsync,
  runSync,
  validate,
  wait,
  type Backend,
  type Method,
  type Plugin,
  type Problem,
  type Solution,
  type Task,
} from "@ivim/core";
import * as z from "zod/mini";
import { checkEngine } from "./contracts.ts";
import { invalid } from "./invalid.ts";
import { jobOf, type Job } from "./job.ts";
import { checkSolveOptions, sharedOptions, type SolveOptions } from "./options.ts";
import { isProblem } from "./problem/index.ts";
import { Registry } from "./registry.ts";
import { solveJob } from "./solve/solve.ts";
import type { SweepOptions, SweepResult } from "./sweep/options.ts";

/** Options of {@link createSolver}. */
export interface SolverOptions {
  /** Bases, methods and backends, to be chosen by name. One can replace a built-in one of the same name. */
  readonly plugins?: readonly Plugin[];
  /** The backend for calls that name none. */
  readonly backend?: Backend | string;
  /** The method for calls that name none. */
  readonly method?: Method | string;
}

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
    const { backend, method } = sharedOptions();
    validate(z.strictObject({ plugins: z.optional(z.array(z.unknown())), backend, method }), defaults, "createSolver");
  }
  return solverWith(defaults);
}

function solverWith(defaults?: SolverOptions): Solver {
  const { plugins = [], backend: usualBackend = "cpu", method: usualMethod = "adaptiveIvim" } = defaults ?? {};
  const registry = new Registry(plugins);
  registry.get("method", usualMethod);
  if (usualBackend !== "auto") registry.get("backend", usualBackend);

  function* prepare(problem: Problem, options: SolveOptions): Task<Job> {
    const method = registry.get("method", options.method ?? usualMethod);
    const choice = options.backend ?? usualBackend;
    // One solve is never worth a GPU, and the CPU's f64 is as precise as anything that can be asked for.
    const [backend, precision] = choice === "auto" ? ["cpu", undefined] : [choice, options.precision];
    const plugin = registry.get("backend", backend);
    const connection = plugin.connect();
    const engine = checkEngine(connection instanceof Promise ? yield* wait(connection) : connection, plugin.name);
    return jobOf(problem, options, { method, engine, precision, basis: registry.basis });
  }

  function* solving(problem: Problem, options: SolveOptions = {}, synchronous: boolean): Task<Solution> {
    checkProblem(problem);
    checkSolveOptions(options, synchronous ? "solveSync" : "solve");
    return yield* solveJob(yield* prepare(problem, options), synchronous, options.onProgress);
  }

  const isWatched = (options?: SolveOptions): boolean =>
    options?.signal !== undefined || options?.onProgress !== undefined;
  const solver = {
    solve: (problem: Problem, options?: SolveOptions) => runAsync(solving(problem, options, false), isWatched(options)),
    solveSync: (problem: Problem, options?: SolveOptions) => runSync(solving(problem, options, true)),
    async sweep(problem: Problem, options: SweepOptions) {
      const { sweeperFor, wholeSweep } = await loadSweeps(problem);
      return wholeSweep(await sweeperFor(problem, options, usualBackend, prepare), options);
    },
    async *sweepChunks(problem: Problem, options: SweepOptions) {
      const { sweeperFor, chunkedSweep } = await loadSweeps(problem);
      yield* chunkedSweep(await sweeperFor(problem, options, usualBackend, prepare), options);
    },
    dispose: () => registry.dispose(),
  };
  return solver as Solver;
}

const usual = lazy(() => solverWith());

/** Solves a problem. */
export const solve: Solver["solve"] = (problem, options) => usual().solve(problem, options);

/** Solves a problem on the CPU, with no promise. */
export const solveSync: Solver["solveSync"] = (problem, options) => usual().solveSync(problem, options);

/** Solves a problem for many parameters and initial values. */
export const sweep: Solver["sweep"] = (problem, options) => usual().sweep(problem, options);

/** A sweep, chunk by chunk, in bounded memory: `for await (const chunk of sweepChunks(problem, options))`. */
export const sweepChunks: Solver["sweepChunks"] = (problem, options) => usual().sweepChunks(problem, options);
