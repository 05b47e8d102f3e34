import { IvimError, PRECISIONS, type Precision } from "@ivim/core";
import { OUTPUT, STATUS } from "@ivim/integrator";
import { provenanceOf } from "../solve/solution.ts";
import { copyRuns, looseChunk, partOf, withSecondPass } from "./chunk.ts";
import type { Chunk, ChunkRunner, Effort } from "./chunk.ts";
import type { AutoStats, SweepOptions } from "./options.ts";
import type { Plan } from "./plan.ts";
import { sweeperOf, type Sweeper } from "./sweep.ts";

// With `backend: "auto"`, the CPU starts at once. If the sweep lasts, a GPU races it on the same chunk.

/** No GPU can be got ready sooner, so a shorter sweep does not pay for trying. */
const HEAD_START_MS = 60;
/** A GPU's first dispatches are small, until it has shown its speed. So it gets a second race. */
const MOST_LOSSES = 2;
/** So many runs of each chunk are checked on the CPU, and must agree within so many times the tolerance. */
const CHECK = { runs: 16, slack: 100 };

/** The precision in which a GPU could meet a sweep's tolerance, if there is one. */
export function gpuPrecisionFor({ precision, rtol }: SweepOptions): Precision | undefined {
  // Unasked, f32 is chosen only for a tolerance that it meets with room to spare.
  const chosen = precision ?? (rtol !== undefined && rtol >= PRECISIONS.f32.defaultRtol ? "f32" : "df64");
  return chosen === "f64" || (rtol ?? 1) < PRECISIONS[chosen].smallestRtol ? undefined : chosen;
}

const stayOnCpu = (reason: string): IvimError => new IvimError("unsupported", reason);

async function hardwareSweeper(plan: Plan): Promise<Sweeper> {
  if (plan.job.engine.adapter?.software !== false) throw stayOnCpu("The GPU is imitated in software.");
  const sweeper = await sweeperOf(plan);
  if (sweeper.kernel) return sweeper;
  throw stayOnCpu("The GPU cannot take these runs side by side.");
}

/** Whether the outputs of some runs of a chunk are those of `sample`, as nearly as two solvers can agree. */
function agrees({ job, slots }: Plan, chunk: Chunk, runs: readonly number[], sample: Chunk): boolean {
  const [statuses, saves] = [OUTPUT.status, OUTPUT.saves].map(sample.column);
  if (statuses.some((status, k) => status !== chunk.column(OUTPUT.status)[runs[k]])) return false;
  const sound = runs.flatMap((_, k) => (statuses[k] === STATUS.arrived ? [k] : []));
  const atol = job.atol.reduce((a, b) => Math.max(a, b), 0);
  const match = (got: ArrayLike<number>, want: ArrayLike<number>, rows: number, size: number): boolean => {
    const places = sound.flatMap((k) =>
      Array.from({ length: rows > 1 ? saves[k] : rows }, (_, row) => [got[runs[k] * rows + row], want[k * rows + row]]),
    );
    const scale = places.reduce((most, [, value]) => Math.max(most, Math.abs(value) || 0), size);
    return places.every(([a, b]) => Object.is(a, b) || Math.abs(a - b) <= CHECK.slack * (atol + job.rtol * scale));
  };
  for (let slot = OUTPUT.final; slot < Math.min(slots.events + 1, slots.saved); slot++)
    if (!match(chunk.column(slot), sample.column(slot), 1, Math.abs(job.initial[slot - OUTPUT.final] ?? 0)))
      return false;
  for (let place = 0; place < chunk.width; place++)
    if (!match(chunk.saved(place), sample.saved(place), chunk.rows, 0)) return false;
  return true;
}

/** A signal that fires with another, or when it is told to. */
function following(signal?: AbortSignal): { signal: AbortSignal; abort(): void } {
  const own = new AbortController();
  return { signal: signal ? AbortSignal.any([signal, own.signal]) : own.signal, abort: () => own.abort() };
}

/** A sweep that goes to the GPU of `planOnGpu`, if that proves faster and agrees with the CPU. */
export function automaticSweeper(cpu: Sweeper, planOnGpu: () => Promise<Plan>): Sweeper {
  const { plan } = cpu;
  const began = performance.now();
  let auto: AutoStats = { onGpu: 0, redone: 0, checked: 0, reason: "The CPU was done before a GPU was ready." };
  let choice: "cpu" | "gpu" | undefined;
  let [losses, preparing, gpu]: [number, Promise<Sweeper>?, Sweeper?] = [0];

  function settle(on: typeof choice, reason: string): void {
    if (choice !== "cpu") [choice, auto] = [on, { ...auto, reason }];
  }

  /** Gives undefined if the GPU could not do it. */
  async function onGpu(chunk: Chunk, signal?: AbortSignal): Promise<(Effort & { counts: AutoStats }) | undefined> {
    try {
      gpu = await (preparing ??= planOnGpu().then(hardwareSweeper));
      let redone = 0;
      const redo: ChunkRunner = (failed, stop) => ((redone = failed.count), cpu.run(failed, stop));
      const effort = await withSecondPass(
        plan,
        gpu.run,
        () => true,
        async () => redo,
      )(chunk, signal);
      const checked = Math.min(CHECK.runs, chunk.count);
      const runs = Array.from({ length: checked }, (_, k) => Math.round((k * (chunk.count - 1)) / (checked - 1 || 1)));
      const sample = partOf(plan, chunk, runs);
      await cpu.run(sample, signal);
      if (!agrees(gpu.plan, chunk, runs, sample)) throw stayOnCpu("The GPU's results differed from the CPU's.");
      const counts = {
        onGpu: auto.onGpu + chunk.count - redone,
        redone: auto.redone + redone,
        checked: auto.checked + checked,
      };
      return { ...effort, counts: { ...counts, reason: "The GPU was the faster." } };
    } catch (error) {
      if (!signal?.aborted) settle("cpu", (error as Error).message);
      return undefined;
    }
  }

  async function race(chunk: Chunk, signal?: AbortSignal): Promise<Effort> {
    const [first, second, wasReady] = [following(signal), following(signal), gpu !== undefined];
    const own = looseChunk(plan, chunk);
    let won: Awaited<ReturnType<typeof onGpu>>;
    const challenge = async (): Promise<void> => {
      won = await onGpu(own, second.signal);
      if (won) first.abort();
    };
    const timer = setTimeout(challenge, began + HEAD_START_MS - performance.now());
    try {
      const effort = await cpu.run(chunk, first.signal);
      if (wasReady) settle(++losses < MOST_LOSSES ? undefined : "cpu", "The CPU was the faster.");
      return effort;
    } catch (error) {
      if (!won || signal?.aborted) throw error;
      copyRuns(own, chunk);
      [choice, auto] = ["gpu", won.counts];
      return won;
    } finally {
      clearTimeout(timer);
      second.abort();
    }
  }

  return {
    ...cpu,
    async run(chunk, signal) {
      if (choice === undefined) return race(chunk, signal);
      const effort = choice === "gpu" ? await onGpu(chunk, signal) : undefined;
      if (effort) auto = effort.counts;
      return effort ?? cpu.run(chunk, signal);
    },
    stats: () => ({ ...(gpu && auto.onGpu > 0 && provenanceOf(gpu.plan.job)), auto }),
  };
}
