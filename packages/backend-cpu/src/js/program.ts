import type { Batch, BatchResult, Host } from "@ivim/core";
import { runCooperatively } from "../event-loop.ts";
import type { Script } from "./script.ts";

const STEPS_PER_SLICE = 32;

/** Does single runs of a script, one at a time. */
export class ScriptRunner {
  readonly #script: Script;
  #outputs = new Float64Array();

  constructor(script: Script) {
    this.#script = script;
  }

  run(shared: Float64Array, outputs: number, host?: Host): Float64Array {
    if (this.#outputs.length !== outputs) this.#outputs = new Float64Array(outputs);
    const [script, out] = [this.#script, this.#outputs];
    const finished = script.start(shared, shared, out, 1, 0, host);
    while (!script.step(shared, shared, out, 1, 0, host) && !finished);
    return out;
  }

  /** A batch, one run after another. */
  async runMany({ count, inputs, shared, outputs: slots, signal }: Batch): Promise<BatchResult> {
    const outputs = new Float64Array(count * slots);
    const { start, step } = this.#script;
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
    return { outputs, threads: 1 };
  }
}
