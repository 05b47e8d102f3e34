import type { Precision } from "@ivim/core";
import { decodeInto, wordsPerReal } from "../encoding.ts";
import { widened } from "../shader/arithmetic.ts";
import type { DirectRead } from "../shader/kernel-printer.ts";
import type { KernelCode } from "../shader/kernel.ts";
import type { Advance, KernelTarget, Opener, Progress, Slice } from "../sliced-program.ts";
import type { BufferPool, BufferSet } from "./buffer-pool.ts";
import { Commands, DISPATCH_BYTES } from "./commands.ts";
import { drawShader, recordDraws } from "./draws.ts";
import { USAGE, type Gpu, type Pipeline, type Shader } from "./gpu.ts";
import { tallying, type SliceTally } from "./tally.ts";

/** No buffer of a slice is larger than this, unless one run needs it. */
const SLICE_BYTES = 2 ** 26;
/** Counts of the runs that were suspended, and of those that were cut short; and the fuel that some runs spent. */
const SAMPLES = 14;
const STATUS_BYTES = 4 * (2 + SAMPLES);
/** Outputs of up to this size cost less to read back each time than a round trip of their own. */
const FEW_BYTES = 2 ** 20;

/** The first words of the shared values come with the dispatch too, where reading them costs far less. */
const HEAD = Array.from({ length: 52 }, (_, word) => `head${word}`);

export function headReader(precision: Precision): DirectRead {
  const width = wordsPerReal(precision);
  return (slot) => {
    const words = HEAD.slice(slot * width, (slot + 1) * width).map((name) => `bitcast<f32>(dispatch.${name})`);
    return words.length === width ? `Real(${words.join(", ")})` : undefined;
  };
}

/**
 * One invocation per unfinished run. A run that ends writes only its outputs. One that runs out of fuel takes the next
 * place in `after`, for its number and its state, so that the next dispatch has no idle lanes. Saved rows are written as they
 * will be handed out, so that the host only copies them.
 */
function kernelShader(code: string, precision: Precision): Shader {
  return {
    precision,
    dispatch: [
      "runs",
      "threads",
      "resuming",
      "fuel",
      "lastShared",
      "outputs",
      "firstSaved",
      "width",
      "rows",
      "spacing",
      ...HEAD,
    ],
    constant: ["constants: array<Real>", "inputs: array<Real>", "before: array<Real>"],
    mutable: ["after: array<Real>", "outputs: array<Real>", "spilt: array<Real>", "status: Status"],
    code: `
      struct Status { suspended: atomic<i32>, cutShort: i32, spent: array<i32, ${SAMPLES}> }
      var<private> run: i32;
      var<private> place: i32;
      var<private> nextPlace: i32;
      fn readInput(slot: i32) -> Real { return inputs[slot * dispatch.runs + run]; }
      fn readShared(slot: i32) -> Real { return constants[min(u32(slot), u32(dispatch.lastShared))]; }
      fn writeOutput(slot: i32, a: Real) { if (slot < dispatch.outputs) { outputs[slot * dispatch.runs + run] = a; } }
      fn writeShifted(slot: i32, a: Real) {
        if (u32(slot) < u32(dispatch.firstSaved)) { outputs[slot * dispatch.runs + run] = a; }
        else if (u32(slot) < u32(dispatch.outputs)) {
          let row = (slot - dispatch.firstSaved) / dispatch.width;
          let place = slot - dispatch.firstSaved - row * dispatch.width;
          outputs[(dispatch.firstSaved + place * dispatch.rows) * dispatch.runs + run * dispatch.rows + row] = a;
        }
      }
      fn noteSpent(fuel: i32) { if ((place & ((1 << u32(dispatch.spacing)) - 1)) == 0) { status.spent[place >> u32(dispatch.spacing)] = fuel; } }
      fn readSpilt(k: i32) -> Real { return spilt[k * dispatch.runs + place]; }
      fn writeSpilt(k: i32, a: Real) { spilt[k * dispatch.runs + place] = a; }
      fn loadState(k: i32) -> Real { return before[(k + 1) * dispatch.runs + place]; }
      fn saveState(k: i32, a: Real) { after[(k + 1) * dispatch.runs + nextPlace] = a; }
      fn suspend() {
        nextPlace = atomicAdd(&status.suspended, 1);
        after[nextPlace] = ${widened("f32(run)", precision)};
      }
      ${code}`,
    main: `
      if (thread >= dispatch.threads) { return; }
      place = thread;
      run = thread;
      if (dispatch.resuming == 1) { run = whole(before[place]); }
      if (!advance(dispatch.resuming == 1, dispatch.fuel)) { status.cutShort = 1; }`,
  };
}

/** One run in two to this power reports its fuel. */
const spacingOf = (threads: number): number => Math.max(0, Math.ceil(Math.log2(threads / SAMPLES)));

function deliverWords({ into, first, runs }: Slice, words: Float32Array, precision: Precision): void {
  const [{ firstSaved, rows, width }, length] = [into, runs * wordsPerReal(precision)];
  const from = (slot: number, count: number): Float32Array => words.subarray(slot * length, (slot + count) * length);
  for (let slot = 0; slot < firstSaved; slot++) decodeInto(into.column(slot), first, from(slot, 1), precision);
  for (let place = 0; place < width && words.length > firstSaved * length; place++)
    decodeInto(into.saved(place), first * rows, from(firstSaved + place * rows, rows), precision);
}

/** What is done with a slice: its kernel, and any work before and after that. */
interface Stages {
  readonly drawing?: Pipeline;
  readonly pipeline: Pipeline;
  readonly tally?: SliceTally;
}

function startSlice(
  gpu: Gpu,
  { drawing, pipeline, tally }: Stages,
  kernel: KernelCode,
  precision: Precision,
  slice: Slice,
  buffers: BufferSet,
): Advance {
  const [{ runs }, { firstSaved, width, rows }, realBytes] = [slice, slice.into, 4 * wordsPerReal(precision)];
  const commands = new Commands(gpu.device);
  const storage = (role: string, reals: number): GPUBuffer => buffers.get(role, reals * realBytes, USAGE.storage);
  const outputBytes = (tally ? firstSaved : slice.outputs) * runs * realBytes;
  const words = new Int32Array(slice.shared.buffer, kernel.tables.length * realBytes);
  const head = Object.fromEntries(HEAD.map((name, word) => [name, words[word] ?? 0]));
  let round = 0;
  let threads = runs;

  /** With `withOutputs`, the outputs come along in the hope that they are complete. */
  const readBack = (status: GPUBuffer, outputs: GPUBuffer, withOutputs: boolean): Promise<Progress> => {
    const bytes = withOutputs ? outputBytes : 0;
    const readback = buffers.get("readback", STATUS_BYTES + outputBytes, USAGE.readback);
    commands.copy(status, 0, readback, 0, STATUS_BYTES);
    commands.copy(outputs, 0, readback, STATUS_BYTES, bytes);
    commands.submit();
    return gpu.read(readback, STATUS_BYTES + bytes, (data) => {
      const [unfinished, cutShort, ...samples] = new Int32Array(
        data,
        0,
        2 + Math.ceil(threads / 2 ** spacingOf(threads)),
      );
      const spent = samples.reduce((mean, fuel) => mean + fuel / samples.length, 0);
      threads = unfinished;
      if (withOutputs && unfinished + cutShort === 0)
        deliverWords(slice, new Float32Array(data, STATUS_BYTES, bytes / 4), precision);
      return { unfinished, spent, cutShort: cutShort > 0 };
    });
  };

  return async (fuel) => {
    const fresh = round === 0;
    const withOutputs = fresh || outputBytes <= FEW_BYTES;
    const results = (): [GPUBuffer, GPUBuffer] => [
      storage("status", 2 + SAMPLES),
      storage("outputs", slice.outputs * runs),
    ];
    const progress = await gpu.guard(() => {
      const constants = buffers.get("constants", slice.shared.byteLength, USAGE.storage);
      const inputs = storage(
        "inputs",
        slice.draws ? slice.draws.formulas.results.length * runs : slice.inputs.byteLength / realBytes,
      );
      // The first dispatch reads no state, so a short run never needs the second buffer.
      const before = storage(`state${(round + 1) % 2}`, fresh ? 0 : (1 + kernel.stateSize) * runs);
      const after = storage(`state${round % 2}`, slice.sprints ? 0 : (1 + kernel.stateSize) * runs);
      const [status, outputs] = results();
      if (fresh) {
        commands.write(constants, 0, slice.shared);
        if (slice.draws && drawing) recordDraws(commands, drawing, slice.draws, slice, { buffers, inputs, precision });
        else commands.write(inputs, 0, slice.inputs);
      }
      commands.write(status, 0, new Float32Array(2));
      const lastShared = Math.max(0, slice.shared.byteLength / realBytes - 1);
      const fields = {
        runs,
        threads,
        resuming: fresh ? 0 : 1,
        fuel,
        lastShared,
        outputs: slice.outputs,
        firstSaved,
        width,
        rows,
        spacing: spacingOf(threads),
        ...head,
      };
      const bound = [constants, inputs, before, after, outputs, storage("spilt", kernel.spiltSize * runs), status];
      commands.prepare(pipeline, buffers.get("dispatch", DISPATCH_BYTES, USAGE.dispatch), bound, [
        { threads, cost: 0, fields },
      ])();
      return readBack(status, outputs, withOutputs);
    });
    round++;
    if (!withOutputs && threads === 0) await gpu.guard(() => readBack(...results(), true));
    if (threads === 0 && !progress.cutShort) await tally?.(results()[1], runs);
    return progress;
  };
}

export async function kernelTarget(
  gpu: Gpu,
  pool: BufferPool,
  kernel: KernelCode,
  precision: Precision,
  cutsLoops: boolean,
): Promise<KernelTarget> {
  const latency = await gpu.latency();
  // In df64 the arithmetic outweighs the means to pause, and a second shader would take long to compile.
  const canSprint = precision === "f32";
  const pipelines = new Map<boolean, Pipeline>();
  const prepare = async (sprints: boolean): Promise<void> => {
    if (!pipelines.has(sprints))
      pipelines.set(sprints, await gpu.pipeline(kernelShader(sprints ? kernel.sprint : kernel.code, precision)));
  };
  await prepare(canSprint);
  const realBytes = 4 * wordsPerReal(precision);
  const opener =
    (stages: Omit<Stages, "pipeline">): Opener =>
    (slice, drive) =>
      pool.lend((buffers) => {
        const pipeline = pipelines.get(slice.sprints) as Pipeline;
        return drive(startSlice(gpu, { ...stages, pipeline }, kernel, precision, slice, buffers));
      });
  return {
    latency,
    cutsLoops,
    canSprint,
    prepare,
    mostShared: gpu.largestBuffer / realBytes,
    mostRuns(inputs, outputs) {
      const runBytes = realBytes * Math.max(inputs, outputs, 1 + kernel.stateSize, kernel.spiltSize);
      const room = Math.min(Math.max(SLICE_BYTES, runBytes), gpu.largestBuffer - STATUS_BYTES);
      return Math.min(gpu.mostThreads, room / runBytes);
    },
    copies: () => 1,
    open: opener({}),
    async openBatch({ draws, tally, into }, work) {
      const drawing = draws && (await gpu.pipeline(drawShader(draws, precision)));
      if (!tally || !into) return work(opener({ drawing }));
      return tallying(gpu, precision, [tally, into], (add) => work(opener({ drawing, tally: add })));
    },
  };
}
