import { bySlot, IvimError } from "@ivim/core";
import type { Batch, BatchResult, Destination, Draws, Precision, Program } from "@ivim/core";
import { DispatchBudget } from "./budget.ts";
import { checkRange, encodeChecked, encodeInto, wordsPerReal } from "./encoding.ts";
import { kernelTooLarge } from "./shader/kernel-survey.ts";
import type { KernelCode } from "./shader/kernel.ts";

/** The runs of a batch that are on the GPU together, from its run `first` on. Their data are f32 words. */
export interface Slice {
  readonly first: number;
  readonly runs: number;
  /** Whether they take the variant that cannot pause. One that runs out of fuel there counts as cut short. */
  readonly sprints: boolean;
  /** Laid out as in the batch. They are good until the first `await`. */
  readonly inputs: Float32Array<ArrayBuffer>;
  /** The batch's, which make the kernel's inputs from those. */
  readonly draws?: Draws;
  /** The kernel's tables, and then the batch's shared values. */
  readonly shared: Float32Array<ArrayBuffer>;
  readonly outputs: number;
  /** Takes the outputs, once every run is done. */
  readonly into: Destination;
}

/** What a dispatch left behind. */
export interface Progress {
  readonly unfinished: number;
  /** The fuel that a run spent on average; or 0, if that is not known. */
  readonly spent: number;
  /** Whether the driver ended a loop early, which spoils the slice. */
  readonly cutShort: boolean;
}

/** Gives the unfinished runs of a slice some fuel each. When none is left unfinished, it has delivered. */
export type Advance = (fuel: number) => Promise<Progress>;

/** Puts a slice on the device for as long as `drive` takes. */
export type Opener = (slice: Slice, drive: (advance: Advance) => Promise<void>) => Promise<void>;

/** What differs between WebGPU and WebGL in running a kernel. */
export interface KernelTarget {
  /** The most reals in the shared values. */
  readonly mostShared: number;
  /** The milliseconds of a round trip with no work in it. */
  readonly latency: number;
  /** Whether the driver is known to end long loops early. */
  readonly cutsLoops: boolean;
  readonly canSprint: boolean;
  /** Gets a variant of the kernel ready. */
  prepare?(sprints: boolean): Promise<void>;
  /** The most runs that memory and the device's limits allow in a slice. */
  mostRuns(inputs: number, outputs: number): number;
  /** How many invocations work on each run. */
  copies(outputs: number): number;
  readonly open: Opener;
  /** If it can draw and tally: gets ready for that, and has `work` open the batch's slices. */
  openBatch?(batch: Batch, work: (open: Opener) => Promise<void>): Promise<void>;
}

/** Until runs have shown their length, slices are cut so that one of this many steps can end in its first dispatch. */
const SHORT_RUN = 16;
/** After that, so that one of this many times the average can. */
const SPREAD = 4;
/** After this many sprints that did not get there, a program gives them up. */
const MOST_OVERRUNS = 2;
/** Slots are computed as reals, and f32 counts exactly up to here. */
const MOST_SLOTS = 2 ** 24;

/** Runs a batch in slices that fit the device, and each slice in dispatches of bounded work. */
export class SlicedProgram implements Program {
  readonly drawsAndTallies: boolean;
  readonly #kernel: KernelCode;
  readonly #precision: Precision;
  readonly #target: KernelTarget;
  readonly #budget = new DispatchBudget();
  #mostFuel: number;
  /** What to allow a run in its first dispatch. */
  #runFuel: number;
  /** When the last dispatch came back. One that was queued behind it could start only then. */
  #lastBack = 0;
  #sprints: boolean;
  #overruns = 0;
  #words = new Float32Array();

  constructor(kernel: KernelCode, precision: Precision, target: KernelTarget) {
    this.#kernel = kernel;
    this.#precision = precision;
    this.#target = target;
    this.drawsAndTallies = target.openBatch !== undefined;
    this.#mostFuel = target.cutsLoops ? kernel.mostFuel : Infinity;
    this.#sprints = target.canSprint;
    this.#runFuel = SHORT_RUN * kernel.stepFuel;
  }

  async runOne(shared: Float64Array, outputs: number): Promise<Float64Array> {
    return Float64Array.from((await this.runMany({ count: 1, inputs: new Float64Array(), shared, outputs })).outputs);
  }

  async runMany(batch: Batch): Promise<BatchResult> {
    const { count, outputs: slots, draws } = batch;
    const [precision, { tables }] = [this.#precision, this.#kernel];
    const inputSlots = count > 0 ? batch.inputs.length / count : 0;
    const mostRuns = Math.floor(this.#target.mostRuns(draws?.formulas.results.length ?? inputSlots, slots));
    if (
      mostRuns < 1 ||
      slots > MOST_SLOTS ||
      tables.length + batch.shared.length > Math.min(MOST_SLOTS, this.#target.mostShared)
    ) {
      const needs = `One run has ${slots} outputs and ${batch.shared.length} shared values`;
      throw new IvimError(
        "limit",
        `${needs}, which is too many for this GPU. Save at fewer times, or use backend: "cpu".`,
      );
    }
    checkRange(batch.shared);
    const shared = new Float32Array((tables.length + batch.shared.length) * wordsPerReal(precision));
    encodeInto(shared, 0, tables, precision);
    encodeInto(shared, tables.length, batch.shared, precision);
    const outputs = new (precision === "df64" ? Float64Array : Float32Array)(batch.into ? 0 : count * slots);
    const [into, copies] = [batch.into ?? bySlot(outputs, count, slots), this.#target.copies(slots)];

    const work = async (open: Opener): Promise<void> => {
      for (let first = 0; first < count;) {
        const sprints = this.#sprints;
        await this.#target.prepare?.(sprints);
        const affordable = this.#budget.runs(this.#runFuel * copies);
        // Equal slices, so that the last is not a sliver with a round trip of its own.
        const runs = Math.ceil((count - first) / Math.ceil((count - first) / Math.min(mostRuns, affordable)));
        const inputs = this.#inputsOf(batch, inputSlots, first, runs);
        await open({ first, runs, sprints, inputs, draws, shared, outputs: slots, into }, async (advance) => {
          if (await this.#finish(advance, runs, copies, sprints, batch.signal)) first += runs;
        });
      }
    };
    await (this.#target.openBatch?.(batch, work) ?? work(this.#target.open));
    return { outputs, threads: 1 };
  }

  #inputsOf({ inputs, count }: Batch, slots: number, first: number, runs: number): Float32Array<ArrayBuffer> {
    const length = slots * runs * wordsPerReal(this.#precision);
    if (this.#words.length < length) this.#words = new Float32Array(length);
    for (let slot = 0, at = first; slot < slots; slot++, at += count)
      encodeChecked(this.#words, slot * runs, inputs.subarray(at, at + runs), this.#precision);
    return this.#words.subarray(0, length);
  }

  /** Tells whether the slice was delivered. If not, it is to be run again: with less fuel at a time, or with pauses. */
  async #finish(
    advance: Advance,
    runs: number,
    copies: number,
    sprints: boolean,
    signal?: AbortSignal,
  ): Promise<boolean> {
    const { stepFuel, mostFuel } = this.#kernel;
    for (let [active, isFirst] = [runs, true]; active > 0; isFirst = false) {
      if (signal?.aborted) throw new IvimError("aborted", "The signal aborted the work.", { cause: signal.reason });
      const fuel = Math.min(this.#mostFuel, sprints ? mostFuel : Infinity, this.#budget.fuel(active * copies));
      const started = performance.now();
      const { unfinished, spent, cutShort } = await advance(fuel);
      const waited = performance.now() - Math.max(started, this.#lastBack);
      this.#lastBack = performance.now();
      if (cutShort && sprints) {
        [this.#sprints, this.#overruns] = [false, this.#overruns + Number(this.#sprints)];
        return false;
      }
      if (cutShort) {
        if (fuel === 0) throw kernelTooLarge("this GPU's driver ends its loops early");
        this.#mostFuel = Math.min(mostFuel, Math.floor(fuel / 4));
        return false;
      }
      const mean = Math.max(spent, (fuel * unfinished) / active, stepFuel);
      // Work can hide in a long latency, though hardly all of it.
      const worked = Math.max(waited - this.#target.latency, waited / 8);
      this.#budget.observe(active * copies * mean, unfinished > 0 ? fuel : mean, worked);
      if (isFirst && unfinished === 0) {
        this.#runFuel = SPREAD * mean;
        this.#sprints ||= this.#target.canSprint && this.#overruns < MOST_OVERRUNS && this.#runFuel <= mostFuel;
      }
      active = unfinished;
    }
    return true;
  }
}
