import { IvimError, type Batch, type BatchResult, type Precision, type Program } from "@ivim/core";
import { DispatchBudget } from "./budget.ts";
import { checkRange, decodeInto, encodeInto, wordsPerReal } from "./encoding.ts";
import { kernelTooLarge } from "./shader/kernel-survey.ts";
import type { KernelCode } from "./shader/kernel.ts";

/** The runs of a batch that are on the GPU together. Their data are f32 words, laid out as in the batch. */
export interface Slice {
  readonly runs: number;
  readonly inputs: Float32Array<ArrayBuffer>;
  /** The kernel's tables, and then the batch's shared values. */
  readonly shared: Float32Array<ArrayBuffer>;
  readonly outputs: number;
  /** Takes the outputs, once every run is done. */
  deliver(words: Float32Array): void;
}

/** What a dispatch left behind. */
export interface Progress {
  readonly unfinished: number;
  /** Whether the driver ended a loop early, which spoils the slice. */
  readonly cutShort: boolean;
}

/** Gives the unfinished runs of a slice some fuel each. When none is left unfinished, it has delivered. */
export type Advance = (fuel: number) => Promise<Progress>;

/** What differs between WebGPU and WebGL in running a kernel. */
export interface KernelTarget {
  /** The most reals in the shared values. */
  readonly mostShared: number;
  /** The most runs that memory and the device's limits allow in a slice. */
  mostRuns(inputs: number, outputs: number): number;
  /** How many invocations work on each run. */
  copies(outputs: number): number;
  open(slice: Slice, drive: (advance: Advance) => Promise<void>): Promise<void>;
}

/** Slices are cut so that a run of this many steps can end in its first dispatch. */
const SHORT_RUN = 16;
/** Slots are computed as reals, and f32 counts exactly up to here. */
const MOST_SLOTS = 2 ** 24;

/** Runs a batch in slices that fit the device, and each slice in dispatches of bounded work. */
export class SlicedProgram implements Program {
  readonly #kernel: KernelCode;
  readonly #precision: Precision;
  readonly #target: KernelTarget;
  readonly #budget = new DispatchBudget();
  #mostFuel: number;

  constructor(kernel: KernelCode, precision: Precision, target: KernelTarget) {
    this.#kernel = kernel;
    this.#precision = precision;
    this.#target = target;
    this.#mostFuel = kernel.mostFuel;
  }

  async runOne(shared: Float64Array, outputs: number): Promise<Float64Array> {
    return Float64Array.from((await this.runMany({ count: 1, inputs: new Float64Array(), shared, outputs })).outputs);
  }

  async runMany(batch: Batch): Promise<BatchResult> {
    const { count, outputs: slots } = batch;
    const precision = this.#precision;
    const width = wordsPerReal(precision);
    const inputSlots = count > 0 ? batch.inputs.length / count : 0;
    const { tables, stepFuel } = this.#kernel;
    const mostRuns = Math.floor(this.#target.mostRuns(inputSlots, slots));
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
    checkRange(batch.inputs);
    checkRange(batch.shared);
    const shared = new Float32Array((tables.length + batch.shared.length) * width);
    encodeInto(shared, 0, tables, precision);
    encodeInto(shared, tables.length, batch.shared, precision);
    const outputs = new (precision === "df64" ? Float64Array : Float32Array)(count * slots);
    const copies = this.#target.copies(slots);

    for (let first = 0; first < count;) {
      const affordable = this.#budget.runs(SHORT_RUN * stepFuel * copies);
      // Equal slices, so that the last is not a sliver with a round trip of its own.
      const runs = Math.ceil((count - first) / Math.ceil((count - first) / Math.min(mostRuns, affordable)));
      const inputs = new Float32Array(inputSlots * runs * width);
      for (let slot = 0; slot < inputSlots; slot++) {
        encodeInto(
          inputs,
          slot * runs,
          batch.inputs.subarray(slot * count + first, slot * count + first + runs),
          precision,
        );
      }
      const deliver = (words: Float32Array): void => {
        for (let slot = 0; slot < slots; slot++) {
          decodeInto(
            outputs,
            slot * count + first,
            words.subarray(slot * runs * width, (slot + 1) * runs * width),
            precision,
          );
        }
      };
      await this.#target.open({ runs, inputs, shared, outputs: slots, deliver }, async (advance) => {
        if (await this.#finish(advance, runs, copies, batch.signal)) first += runs;
      });
    }
    return { outputs, threads: 1 };
  }

  /** Tells whether the slice was delivered. If not, it is to be run again, with less fuel at a time. */
  async #finish(advance: Advance, runs: number, copies: number, signal?: AbortSignal): Promise<boolean> {
    for (let unfinished = runs; unfinished > 0;) {
      if (signal?.aborted) throw new IvimError("aborted", "The signal aborted the work.", { cause: signal.reason });
      const fuel = Math.min(this.#mostFuel, this.#budget.fuel(unfinished * copies));
      const started = performance.now();
      const progress = await advance(fuel);
      if (progress.cutShort) {
        if (fuel === 0) throw kernelTooLarge("this GPU's driver ends its loops early");
        this.#mostFuel = Math.floor(fuel / 4);
        return false;
      }
      unfinished = progress.unfinished;
      this.#budget.observe(unfinished * copies * fuel, performance.now() - started);
    }
    return true;
  }
}
