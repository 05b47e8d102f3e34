import type { Host, HostCall, Instance, LoopProgram, MaybePromise, Program, Stepper } from "@ivim/core";
import type { HostContext, SolveLayout } from "@ivim/integrator";
import type { Job } from "../job.ts";
import type { SolveProgram } from "./program.ts";
import type { HostSystem } from "./system.ts";

/** What a kernel can call of a scheme that has no kernel, or of steps that are given. */
export interface PlainSteps {
  stepper(system: HostSystem): Stepper;
  nextTime?(): number;
}

/** Runs one scheme's kernel for one solve, with the host's functions behind it. */
export class BatchRunner {
  readonly layout: SolveLayout;
  /** Whether a batch can be run again from its shared numbers, so that dense output costs nothing until it is asked for. */
  readonly replays: boolean;
  readonly #program: Program;
  readonly #host?: Host;
  readonly #instance?: Instance;

  constructor({ program, layout }: SolveProgram, job: Job, system: HostSystem, steps: PlainSteps) {
    const { problem, quantities, engine } = job;
    const isFunction = problem.model.kind === "function";
    const holds = layout.resident || layout.bindings.length > 0;
    this.layout = layout;
    this.#program = program;
    // A user's function may give other values later, and may be slow.
    this.replays = !holds && !isFunction && engine.onHost;
    if (holds) this.#instance = (program as LoopProgram).open();
    if (!holds && !isFunction) return;
    const call: HostCall | undefined =
      isFunction && !layout.resident
        ? {
            y: new Float64Array(system.size),
            dy: new Float64Array(system.size),
            p: system.named,
            rhs: system.checkedRhs(),
          }
        : undefined;
    const context: HostContext = {
      problem,
      quantities,
      system,
      stepper: () => steps.stepper(system),
      nextTime: steps.nextTime,
    };
    this.#host = { call, routines: layout.bindings.map((bind) => bind(context)) };
  }

  /** The outputs are good only until something else runs. */
  run(shared: Float64Array, outputs: number): MaybePromise<Float64Array> {
    return this.#instance?.run(shared, outputs, this.#host) ?? this.#program.runOne(shared, outputs, this.#host?.call);
  }

  close(): void {
    this.#instance?.close();
  }
}
