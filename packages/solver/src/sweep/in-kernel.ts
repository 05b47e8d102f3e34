import { amended, deliver, definitionOf, IvimError, remember, type Problem, type Program } from "@ivim/core";
import { assigns, interrupts, STATUS, sweepKernel, sweepNumbers, type StepSource } from "@ivim/integrator";
import { forSchemes } from "../analysis.ts";
import { checkSchemes } from "../contracts.ts";
import { dataFor } from "../job.ts";
import { deservesCare } from "../solve/batches.ts";
import { canLoop, compileOn, kept, keyOf, numberOf, recordFor, type Obstacle, type Unrolling } from "../programs.ts";
import { astrayIn, withSecondPass, type ChunkRunner } from "./chunk.ts";
import { deviceDraws } from "./device-draws.ts";
import type { Plan } from "./plan.ts";
import { tallyingOnHost } from "./tally.ts";

/** Up to here, vectors are written out, and runs share the SIMD lanes. Beyond it, each run fills them itself. */
const MOST_UNROLLED: Unrolling = { variables: 64, operations: 5000 };

const isFunction = (value: unknown): boolean => typeof value === "function";

/** What a sweep has that only the host can call. */
function functionIn({ job: { problem, quantities }, keptEvents }: Plan): string | undefined {
  if (problem.model.kind !== "text") return "a plain rhs function. Give the equations as text";
  if (
    problem.events.some(
      (event) => (interrupts(event) || keptEvents >= 0) && (isFunction(event.when) || isFunction(event.action)),
    )
  )
    return "an event that is a function. Give it as text";
  if (problem.past?.integrals.length) return "an integral whose kernel does not separate. Use ivim()";
  return quantities.some(({ value }) => isFunction(value))
    ? "a reduction that is a function. Give it as text"
    : undefined;
}

const callFree = new WeakMap<Problem, Problem>();

/** If a sweep keeps no events, a function that only records them is not worth leaving the kernel for. */
function withoutRecordingFunctions(problem: Problem): Problem {
  if (!problem.events.some(({ when }) => isFunction(when))) return problem;
  return remember(callFree, problem, () =>
    amended(problem, { events: problem.events.filter(({ when }) => !isFunction(when)) }),
  );
}

/** Compiles a kernel for the plan. */
async function runnerOf(plan: Plan, name: string, source: StepSource): Promise<ChunkRunner | Obstacle> {
  const { runs, threads, keptEvents } = plan;
  const job = { ...plan.job, problem: withoutRecordingFunctions(plan.job.problem) };
  const { engine, method, outputs } = job;
  const hasNone = { obstacle: `this problem with ${method.name}, which has no kernel for it. Choose another method` };
  if (source.kind === "adaptive" && !source.schemes.every(({ kernel }) => kernel)) return hasNone;
  const varied = runs.slots;
  // A device runs both arms of a branch, so code that is not needed is left out.
  const canTighten = engine.onHost || job.tightens;
  const formulas = outputs && [...outputs.values()];
  const program = await kept<Program | Obstacle>(
    job,
    keyOf(JSON.stringify([name, varied, canTighten, keptEvents, formulas?.map(({ text }) => text)]), job),
    async () => {
      const loops = canLoop(job) && source.kind === "adaptive" && source.schemes.every(definitionOf);
      const recorded = recordFor(job, { unrolling: MOST_UNROLLED, loops }, (design) => ({
        kernel: sweepKernel(
          { ...design, canTighten, outputs: formulas?.map(({ value }) => value) },
          source,
          varied,
          keptEvents < 0 ? undefined : keptEvents,
        ),
        layout: {},
      }));
      if ("obstacle" in recorded) return { obstacle: `${recorded.obstacle}. Make the model smaller` };
      const compiled = await compileOn(engine, recorded.kernel, job.precision);
      return compiled && !("interpreted" in compiled && compiled.interpreted) ? compiled : hasNone;
    },
  );
  if ("obstacle" in program) return program;
  const shared = sweepNumbers(
    job,
    job,
    dataFor(job, source.kind === "grid" ? source.scheme.times.subarray(1) : undefined),
  );
  const { drawsAndTallies = false } = program;
  const draw = drawsAndTallies ? deviceDraws(plan) : undefined;
  const run: ChunkRunner = async (into, signal) => {
    const { count, indices, tally } = into;
    const source = draw && typeof indices === "number" ? draw(indices, count) : { inputs: into.inputs() };
    const outputs = plan.slots.all;
    const result = await program.runMany({ ...source, count, shared, outputs, threads, signal, into, tally });
    if (result.outputs.length > 0) deliver(into, 0, count, result.outputs);
    return { threads: result.threads, kernel: true, astray: astrayIn(into) };
  };
  return drawsAndTallies ? Object.assign(run, { tallies: true }) : tallyingOnHost(plan, run);
}

/**
 * Runs a sweep side by side in a kernel; or gives what keeps it out of one. `instead` takes the runs that hand over to
 * a scheme that meets an obstacle.
 */
export async function kernelRunner(
  plan: Plan,
  instead: (obstacle: Obstacle) => ChunkRunner,
): Promise<ChunkRunner | Obstacle> {
  const { job } = plan;
  const { method, problem } = job;
  const obstacle = functionIn(plan);
  if (obstacle && !(problem.past && method.kind === "grid")) return { obstacle };
  if (method.kind === "grid") {
    const scheme = assigns(problem) ? undefined : method.scheme?.(job);
    // Its solves do their sums on the backend, so even one by one they are no quiet CPU run.
    return scheme ? runnerOf(plan, `grid ${numberOf(scheme)}`, { kind: "grid", scheme }) : { obstacle: "" };
  }
  const schemes = checkSchemes(method.schemes(job), method.name);
  const withSchemes = (count: number, careful = false): Promise<ChunkRunner | Obstacle> => {
    const source = { kind: "adaptive", schemes: schemes.slice(0, count), ring: count === Infinity } as const;
    return runnerOf(
      { ...plan, job: { ...forSchemes(job, schemes), careful } },
      `${count} of ${source.schemes.map(numberOf)}`,
      source,
    );
  };
  // Most sweeps never leave the first scheme, and never fail, so they get a small kernel.
  const handingOver = (first: ChunkRunner, careful: boolean): ChunkRunner =>
    withSecondPass(
      plan,
      first,
      (status) => status === STATUS.handedOver,
      async () => {
        const all = await withSchemes(Infinity, careful);
        return typeof all === "function" ? all : instead(all);
      },
    );
  const first = await withSchemes(1);
  if (typeof first !== "function") return first;
  const usual = handingOver(first, false);
  const run: ChunkRunner = async (chunk, signal) => {
    const effort = await usual(chunk, signal);
    const withCare = withSecondPass(
      plan,
      async () => effort,
      (status) => deservesCare(status, job),
      async () => {
        const careful = await withSchemes(1, true);
        return typeof careful === "function" ? handingOver(careful, true) : undefined;
      },
    );
    // A careful kernel can be too large for a device, and the failures are then the news.
    return withCare(chunk, signal).catch((error: unknown) => {
      if (error instanceof IvimError && (error.code === "limit" || error.code === "unsupported")) return effort;
      throw error;
    });
  };
  return Object.assign(run, { tallies: first.tallies });
}
