import { isLooped, IvimError, totalOf, withLazy, type Column } from "@ivim/core";
import { FAILURE_CODES, OUTPUT } from "@ivim/integrator";
import { splitSensitivities } from "../sensitivity/index.ts";
import { provenanceOf } from "../solve/solution.ts";
import { columnsOf, type Chunk, type ColumnType, type Effort, type Selection } from "./chunk.ts";
import { keptEventsOf } from "./kept-events.ts";
import type { Failure, SweepResult, SweepStats } from "./options.ts";
import type { Plan } from "./plan.ts";
import { fillAxis } from "./runs.ts";
import { deviceSummariser, hostSummariser, summariesOf, type Summariser } from "./summariser.ts";

/** 8 GiB of doubles. */
const MOST_NUMBERS = 2 ** 30;

/** The slots that are read and let go. */
const PASSING: readonly number[] = [OUTPUT.status, OUTPUT.steps, OUTPUT.saves];

/** The results of some runs in a row, which their chunks write straight into. */
export class Results {
  readonly #plan: Plan;
  readonly #start: number;
  readonly #Type: ColumnType;
  readonly #column: (slot: number) => Column;
  readonly #saved: (place: number) => Column;
  /** The arrays for the passing slots of chunks that are done. */
  readonly #spare: Column[] = [];
  readonly #failures: Failure[] = [];
  #summariser?: Summariser;
  #kernel: boolean;
  #opened = 0;
  #count = 0;
  #steps = 0;
  #threads = 1;

  constructor(plan: Plan, start: number, capacity: number, kernel: boolean) {
    const { job, slots, rows, levels } = plan;
    if (capacity * ((levels ? slots.saved : slots.all) - PASSING.length) > MOST_NUMBERS) {
      throw new IvimError(
        "limit",
        `The results of ${capacity} runs are more than 2^30 numbers. Take them with sweepChunks, or give a range.`,
      );
    }
    this.#plan = plan;
    this.#start = start;
    this.#kernel = kernel;
    this.#Type = job.precision === "f32" ? Float32Array : Float64Array;
    this.#column = columnsOf(this.#Type, slots.saved, capacity);
    this.#saved = columnsOf(this.#Type, rows.width, levels ? 0 : capacity * rows.count);
    if (levels) this.#summariser = hostSummariser(plan, this.#Type);
  }

  /** Before any chunk: leaves it to the device to sum up. */
  tallyBetween(edges: Float64Array): void {
    this.#summariser = deviceSummariser(this.#plan, edges);
  }

  /** A chunk for the next runs. */
  open({ count, indices, inputs }: Selection): Chunk {
    const [{ slots, rows }, first] = [this.#plan, (this.#opened += count) - count];
    const passing = PASSING.map(() => this.#spare.pop()?.subarray(0, count) ?? new this.#Type(count));
    return {
      ...{ count, indices, inputs, firstSaved: slots.saved, rows: rows.count, width: rows.width },
      column: (slot) => passing[PASSING.indexOf(slot)] ?? this.#column(slot).subarray(first, first + count),
      saved: (place) => this.#saved(place).subarray(first * rows.count, (first + count) * rows.count),
      ...this.#summariser?.lend(count),
    };
  }

  /** Takes in the oldest open chunk, which has been computed. */
  close(chunk: Chunk, { threads, kernel, astray }: Effort): void {
    const { count, firstSaved, rows, width } = chunk;
    const [statuses, steps, saves, times] = [...PASSING, OUTPUT.t].map(chunk.column);
    const failures = astray.map((run) => {
      const [index, code] = [this.#start + this.#count + run, FAILURE_CODES[statuses[run]]];
      if (code) return { index, code, t: times[run] };
      const { name } = this.#plan.job.engine;
      throw new IvimError("unsupported", `The "${name}" backend left run ${index} unfinished. Use another backend.`);
    });
    for (const failure of failures) this.#failures.push(failure);
    this.#steps += totalOf(steps);
    for (let slot = 0; astray.length > 0 && slot < firstSaved; slot++) {
      const column = chunk.column(slot);
      for (const run of astray) column[run] = slot === OUTPUT.saves ? 0 : NaN;
    }
    const short = this.#plan.job.saveAt ? [] : [...astray];
    for (let run = 0; this.#plan.job.saveAt && run < count; run++) if (saves[run] < rows) short.push(run);
    for (let place = 0; !chunk.tally && short.length > 0 && place < width; place++) {
      const column = chunk.saved(place);
      for (const run of short) column.fill(NaN, run * rows + saves[run], (run + 1) * rows);
    }
    this.#summariser?.add(chunk);
    this.#spare.push(statuses, steps, saves);
    this.#count += count;
    this.#kernel &&= kernel;
    this.#threads = Math.max(this.#threads, threads);
  }

  /** The runs so far. */
  result(stats: Partial<SweepStats> = {}): SweepResult {
    const [{ job, rows, slots, runs, levels, keptEvents }, count] = [this.#plan, this.#count];
    const { problem, outputs, quantities } = job;
    const column = (slot: number): Column => this.#column(slot).subarray(0, count);
    const saved = (place: number): Column => this.#saved(place).subarray(0, count * rows.count);
    const shown = problem.shown ?? problem.size;
    const byVariable = {
      names: () => (problem.shown === undefined ? problem.names : problem.names.slice(0, shown)),
      final: () => Array.from({ length: shown }, (_, v) => column(OUTPUT.final + v)),
      saved: () => Array.from({ length: outputs || levels ? 0 : Math.min(rows.width, shown) }, (_, v) => saved(v)),
    };
    const waits = isLooped(problem);
    const labelled = Object.fromEntries(
      Array.from((!levels && outputs?.keys()) || [], (label, place) => [label, saved(place)]),
    );
    const rowOf = (v: number): Column => (job.saveAt && !outputs ? saved(v) : column(OUTPUT.final + v));
    const values = runs.axes.map((axis) => [axis.name, () => fillAxis(new Float64Array(count), axis, this.#start)]);
    const result: SweepResult = {
      start: this.#start,
      count,
      names: waits ? [] : byVariable.names(),
      final: waits ? [] : byVariable.final(),
      finalTime: column(OUTPUT.t),
      saved: waits ? [] : byVariable.saved(),
      values: withLazy({}, Object.fromEntries(values)),
      ...(problem.tangents
        ? splitSensitivities(problem, rowOf, labelled)
        : { outputs: labelled, sensitivities: {}, outputSensitivities: {} }),
      summary: this.#summariser ? summariesOf(this.#plan, this.#summariser) : {},
      ...(keptEvents >= 0 && { events: keptEventsOf(this.#plan, this.#Type, column) }),
      reduced: Object.fromEntries(quantities.map(({ name }, which) => [name, column(slots.reduced + which)])),
      failures: this.#failures,
      stats: { ...provenanceOf(job), steps: this.#steps, threads: this.#threads, kernel: this.#kernel, ...stats },
    };
    return waits ? withLazy(result, byVariable) : result;
  }
}
