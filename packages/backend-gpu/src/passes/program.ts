import { IvimError } from "@ivim/core";
import type { Batch, BatchResult, Instance, LoopKernel, LoopProgram, Precision } from "@ivim/core";
import { checkRange, decodeInto, encodeInto, wordsPerReal } from "../encoding.ts";
import { kernelTooLarge } from "../shader/kernel-survey.ts";
import { BufferSet } from "../webgpu/buffer-pool.ts";
import { Commands, DISPATCH_BYTES } from "../webgpu/commands.ts";
import { USAGE, type Gpu, type Pipeline } from "../webgpu/gpu.ts";
import { printPasses, type PassShaders } from "./shaders.ts";

/** Places are computed as reals, and f32 counts exactly up to here. */
const MOST_SLOTS = 2 ** 24;
/** Runs go side by side until their memory is this large. */
const SLICE_BYTES = 2 ** 27;
/** The passes between two looks at whether the runs have finished. They double while that takes less than `quickMs`. */
const ROUND = { first: 32, most: 4096, quickMs: 150 };

/** Runs a kernel with loops over memory, with each loop spread over the device. */
class PassProgram implements LoopProgram {
  readonly interpreted = false;
  readonly #gpu: Gpu;
  readonly #shaders: PassShaders;
  readonly #pipelines: readonly Pipeline[];
  readonly #precision: Precision;
  readonly #realBytes: number;

  constructor(gpu: Gpu, shaders: PassShaders, pipelines: readonly Pipeline[], precision: Precision) {
    this.#gpu = gpu;
    this.#shaders = shaders;
    this.#pipelines = pipelines;
    this.#precision = precision;
    this.#realBytes = 4 * wordsPerReal(precision);
  }

  open(): Instance {
    const buffers = new BufferSet(this.#gpu);
    return {
      run: async (shared, outputs) => {
        const results = new Float64Array(outputs);
        await this.#run(buffers, { count: 1, inputs: new Float64Array(), shared, outputs }, 0, 1, results);
        return results;
      },
      close: () => buffers.destroy(),
    };
  }

  async runOne(shared: Float64Array, outputs: number): Promise<Float64Array> {
    return Float64Array.from((await this.runMany({ count: 1, inputs: new Float64Array(), shared, outputs })).outputs);
  }

  async runMany(batch: Batch): Promise<BatchResult> {
    const [{ count }, { threads, realCount }, gpu] = [batch, this.#shaders, this.#gpu];
    const outputs = new (this.#precision === "df64" ? Float64Array : Float32Array)(count * batch.outputs);
    const runBytes = this.#realBytes * Math.max(realCount, batch.outputs);
    const most = Math.max(
      1,
      Math.floor(Math.min(gpu.mostThreads / threads, Math.min(SLICE_BYTES, gpu.largestBuffer) / runBytes)),
    );
    const buffers = new BufferSet(gpu);
    try {
      for (let first = 0; first < count; first += most)
        await this.#run(buffers, batch, first, Math.min(most, count - first), outputs);
    } finally {
      buffers.destroy();
    }
    return { outputs, threads: 1 };
  }

  #checkRoom({ shared, outputs }: Batch): void {
    const { tables, realCount } = this.#shaders;
    const slots = Math.max(outputs, tables.length + shared.length);
    if (slots <= MOST_SLOTS && Math.max(slots, realCount) * this.#realBytes <= this.#gpu.largestBuffer) return;
    throw new IvimError(
      "limit",
      `One run keeps ${realCount} numbers and exchanges ${slots}, which is too many for this GPU. Use fewer cells or saved times, or backend: "cpu".`,
    );
  }

  /** Gets some runs ready to start. Gives a function that records one turn of the control, and one pass. */
  #prepare(buffers: BufferSet, commands: Commands, batch: Batch, first: number, runs: number): () => void {
    const [{ tables, realCount, wholeCount, threads, cost }, precision, width] = [
      this.#shaders,
      this.#precision,
      this.#realBytes / 4,
    ];
    const inputSlots = batch.inputs.length / batch.count;
    const [shared, inputs] = [tables.length + batch.shared.length, inputSlots * runs].map(
      (reals) => new Float32Array(reals * width),
    );
    encodeInto(shared, 0, tables, precision);
    encodeInto(shared, tables.length, batch.shared, precision);
    for (let slot = 0, from = first; slot < inputSlots; slot++, from += batch.count)
      encodeInto(inputs, slot * runs, batch.inputs.subarray(from, from + runs), precision);
    const bound = [
      buffers.filled("constants", shared, commands),
      buffers.filled("inputs", inputs, commands),
      buffers.get("reals", runs * realCount * this.#realBytes, USAGE.storage),
      buffers.filled("wholes", new Float32Array(runs * wholeCount), commands),
      buffers.get("outputs", runs * batch.outputs * this.#realBytes, USAGE.storage),
      buffers.filled("status", new Float32Array(2), commands),
    ];
    const fields = { runs, lastShared: shared.length / width - 1, outputs: batch.outputs };
    const [control, pass] = this.#pipelines.map((pipeline, k) =>
      commands.prepare(pipeline, buffers.get("dispatch", DISPATCH_BYTES, USAGE.dispatch), bound, [
        { threads: k === 0 ? runs : runs * threads, cost: k * runs * cost, fields },
      ]),
    );
    return () => (control(), pass());
  }

  async #run(
    buffers: BufferSet,
    batch: Batch,
    first: number,
    runs: number,
    results: Float64Array | Float32Array,
  ): Promise<void> {
    this.#checkRoom(batch);
    checkRange(batch.inputs);
    // A field can start with values that are too small for f32, as in the tails of a pulse.
    checkRange(batch.shared, true);
    const [gpu, commands] = [this.#gpu, new Commands(this.#gpu.device)];
    let turn: (() => void) | undefined;
    for (let [passes, finished] = [ROUND.first, 0]; finished < runs;) {
      if (batch.signal?.aborted)
        throw new IvimError("aborted", "The signal aborted the work.", { cause: batch.signal.reason });
      const started = performance.now();
      finished = await gpu.guard(() => {
        turn ??= this.#prepare(buffers, commands, batch, first, runs);
        for (let k = 0; k < passes; k++) turn();
        return buffers.read("status", 8, commands, (data) => {
          const [done, cutShort] = new Int32Array(data);
          if (cutShort) throw kernelTooLarge("this GPU's driver ends its loops early");
          return done;
        });
      });
      if (performance.now() - started < ROUND.quickMs) passes = Math.min(2 * passes, ROUND.most);
    }
    const words = (runs * this.#realBytes) / 4;
    await gpu.guard(() =>
      buffers.read("outputs", 4 * words * batch.outputs, commands, (data) => {
        const all = new Float32Array(data);
        if (runs === batch.count) return void decodeInto(results, 0, all, this.#precision);
        for (let slot = 0; slot < batch.outputs; slot++)
          decodeInto(
            results,
            slot * batch.count + first,
            all.subarray(slot * words, (slot + 1) * words),
            this.#precision,
          );
      }),
    );
  }
}

export async function compilePasses(
  gpu: Gpu,
  kernel: LoopKernel,
  precision: Precision,
  isSoftware: boolean,
): Promise<LoopProgram> {
  const shaders = printPasses(kernel, precision, isSoftware);
  return new PassProgram(
    gpu,
    shaders,
    await Promise.all([shaders.control, shaders.passes].map((shader) => gpu.pipeline(shader))),
    precision,
  );
}
