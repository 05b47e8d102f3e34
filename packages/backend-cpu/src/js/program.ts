import type { Batch, BatchResult, HostCall, Kernel, Program } from "@ivim/core";
import { runCooperatively } from "../event-loop.ts";
import { lowerToScript, type Script } from "./kernel.ts";

const STEPS_PER_SLICE = 256;

interface Frame {
  readonly script: Script;
  outputs: Float64Array;
}

/** Runs a kernel as generated JavaScript. */
export class ScriptProgram implements Program {
  readonly #kernel: Kernel;
  /** A host function can solve in its turn, and batches can overlap, so each call takes a frame of its own. */
  readonly #idle: Frame[] = [];

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  runOne(shared: Float64Array, outputs: number, host?: HostCall): Float64Array {
    const frame = this.#take();
    if (frame.outputs.length !== outputs) frame.outputs = new Float64Array(outputs);
    const { script, outputs: out } = frame;
    try {
      const finished = script.start(shared, shared, out, 1, 0, host);
      while (!script.step(shared, shared, out, 1, 0, host) && !finished);
      return out;
    } finally {
      this.#idle.push(frame);
    }
  }

  async runMany({ count, inputs, shared, outputs: slots, signal }: Batch): Promise<BatchResult> {
    const outputs = new Float64Array(count * slots);
    const frame = this.#take();
    const { start, step } = frame.script;
    let run = 0;
    let fresh = true;
    await runCooperatively(() => {
      for (let k = 0; k < STEPS_PER_SLICE && run < count; k++) {
        const finished = fresh && start(shared, inputs, outputs, count, run);
        fresh = step(shared, inputs, outputs, count, run) || finished;
        if (fresh) run++;
      }
      return run === count;
    }, signal);
    this.#idle.push(frame);
    return { outputs, threads: 1 };
  }

  #take(): Frame {
    return this.#idle.pop() ?? { script: lowerToScript(this.#kernel), outputs: new Float64Array() };
  }
}
