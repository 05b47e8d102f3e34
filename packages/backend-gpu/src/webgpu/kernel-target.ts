import type { Precision } from "@ivim/core";
import { wordsPerReal } from "../encoding.ts";
import type { KernelCode } from "../shader/kernel.ts";
import type { Advance, KernelTarget, Slice } from "../sliced-program.ts";
import type { BufferPool, BufferSet } from "./buffer-pool.ts";
import { Commands, DISPATCH_BYTES } from "./commands.ts";
import { USAGE, type Gpu, type Pipeline, type Shader } from "./gpu.ts";

/** No buffer of a slice is larger than this, unless one run needs it. */
const SLICE_BYTES = 2 ** 26;
/** Two counters: the runs that were suspended, and those whose loops the driver cut short. */
const STATUS_BYTES = 8;

/**
 * One invocation per unfinished run. A run that ends writes only its outputs. One that runs out of fuel takes the next
 * place in `after`, for its number and its state, so that the next dispatch has no idle lanes.
 */
function kernelShader({ code }: KernelCode, precision: Precision): Shader {
  return {
    precision,
    dispatch: ["runs", "threads", "resuming", "fuel", "lastShared", "outputs"],
    constant: ["constants: array<Real>", "inputs: array<Real>", "before: array<Real>"],
    mutable: ["after: array<Real>", "outputs: array<Real>", "spilt: array<Real>", "status: array<atomic<i32>, 2>"],
    code: `
      var<private> run: i32;
      var<private> place: i32;
      var<private> nextPlace: i32;
      fn readInput(slot: i32) -> Real { return inputs[slot * dispatch.runs + run]; }
      fn readShared(slot: i32) -> Real { return constants[min(u32(slot), u32(dispatch.lastShared))]; }
      fn writeOutput(slot: i32, a: Real) { if (u32(slot) < u32(dispatch.outputs)) { outputs[slot * dispatch.runs + run] = a; } }
      fn readSpilt(k: i32) -> Real { return spilt[k * dispatch.runs + place]; }
      fn writeSpilt(k: i32, a: Real) { spilt[k * dispatch.runs + place] = a; }
      fn loadState(k: i32) -> Real { return before[(k + 1) * dispatch.runs + place]; }
      fn saveState(k: i32, a: Real) { after[(k + 1) * dispatch.runs + nextPlace] = a; }
      fn suspend() {
        nextPlace = atomicAdd(&status[0], 1);
        after[nextPlace] = Real(${precision === "df64" ? "f32(run), 0.0" : "f32(run)"});
      }
      ${code}`,
    main: `
      if (thread >= dispatch.threads) { return; }
      place = thread;
      run = thread;
      if (dispatch.resuming == 1) { run = whole(before[place]); }
      if (!advance(dispatch.resuming == 1, dispatch.fuel)) { atomicAdd(&status[1], 1); }`,
  };
}

function startSlice(
  gpu: Gpu,
  pipeline: Pipeline,
  kernel: KernelCode,
  realBytes: number,
  slice: Slice,
  buffers: BufferSet,
): Advance {
  const { runs } = slice;
  const commands = new Commands(gpu.device);
  const storage = (role: string, reals: number): GPUBuffer => buffers.get(role, reals * realBytes, USAGE.storage);
  const outputBytes = slice.outputs * runs * realBytes;
  let round = 0;
  let threads = runs;

  /** With `withOutputs`, the outputs come along in the hope that they are complete. */
  const readBack = (status: GPUBuffer, outputs: GPUBuffer, withOutputs: boolean): Promise<boolean> => {
    const bytes = withOutputs ? outputBytes : 0;
    const readback = buffers.get("readback", STATUS_BYTES + outputBytes, USAGE.readback);
    commands.copy(status, 0, readback, 0, STATUS_BYTES);
    commands.copy(outputs, 0, readback, STATUS_BYTES, bytes);
    commands.submit();
    return gpu.read(readback, STATUS_BYTES + bytes, (data) => {
      const [suspended, cutShort] = new Int32Array(data, 0, 2);
      threads = suspended;
      if (withOutputs && suspended === 0) slice.deliver(new Float32Array(data, STATUS_BYTES, bytes / 4));
      return cutShort > 0;
    });
  };

  return async (fuel) => {
    const fresh = round === 0;
    const results = (): [GPUBuffer, GPUBuffer] => [storage("status", 2), storage("outputs", slice.outputs * runs)];
    const cutShort = await gpu.guard(() => {
      const constants = buffers.get("constants", slice.shared.byteLength, USAGE.storage);
      const inputs = buffers.get("inputs", slice.inputs.byteLength, USAGE.storage);
      // The first dispatch reads no state, so a short run never needs the second buffer.
      const before = storage(`state${(round + 1) % 2}`, fresh ? 0 : (1 + kernel.stateSize) * runs);
      const after = storage(`state${round % 2}`, (1 + kernel.stateSize) * runs);
      const [status, outputs] = results();
      if (fresh) {
        commands.write(constants, 0, slice.shared);
        commands.write(inputs, 0, slice.inputs);
      }
      commands.write(status, 0, new Float32Array(2));
      const lastShared = Math.max(0, slice.shared.byteLength / realBytes - 1);
      const fields = { runs, threads, resuming: fresh ? 0 : 1, fuel, lastShared, outputs: slice.outputs };
      const bound = [constants, inputs, before, after, outputs, storage("spilt", kernel.spiltSize * runs), status];
      commands.prepare(pipeline, buffers.get("dispatch", DISPATCH_BYTES, USAGE.uniform), bound, [
        { threads, cost: 0, fields },
      ])();
      return readBack(status, outputs, fresh);
    });
    round++;
    if (!fresh && threads === 0) await gpu.guard(() => readBack(...results(), true));
    return { unfinished: threads, cutShort };
  };
}

export async function kernelTarget(
  gpu: Gpu,
  pool: BufferPool,
  kernel: KernelCode,
  precision: Precision,
): Promise<KernelTarget> {
  const pipeline = await gpu.pipeline(kernelShader(kernel, precision));
  const realBytes = 4 * wordsPerReal(precision);
  return {
    mostShared: gpu.largestBuffer / realBytes,
    mostRuns(inputs, outputs) {
      const runBytes = realBytes * Math.max(inputs, outputs, 1 + kernel.stateSize, kernel.spiltSize);
      const room = Math.min(Math.max(SLICE_BYTES, runBytes), gpu.largestBuffer - STATUS_BYTES);
      return Math.min(gpu.mostThreads, room / runBytes);
    },
    copies: () => 1,
    open: (slice, drive) => pool.lend((buffers) => drive(startSlice(gpu, pipeline, kernel, realBytes, slice, buffers))),
  };
}
