import { DISPATCH_OPERATIONS } from "../budget.ts";
import { LANES, type Pipeline } from "./gpu.ts";

/** Bytes from one dispatch to the next in a uniform buffer: the coarsest alignment that a device can ask for. */
export const DISPATCH_BYTES = 256;

/** One dispatch: its size, its operations, and the fields of the shader's `dispatch`. */
export interface Dispatch {
  readonly threads: number;
  readonly cost: number;
  readonly fields: Readonly<Record<string, number>>;
}

/** Records work in order, and submits as much of it at a time as a watchdog allows. */
export class Commands {
  readonly #device: GPUDevice;
  #encoder?: GPUCommandEncoder;
  #pass?: GPUComputePassEncoder;
  #cost = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** Puts dispatches in `uniform`, and gives a function to record them. `buffers` are the shader's storage buffers. */
  prepare(
    pipeline: Pipeline,
    uniform: GPUBuffer,
    buffers: readonly GPUBuffer[],
    dispatches: readonly Dispatch[],
  ): () => void {
    const words = new Int32Array((dispatches.length * DISPATCH_BYTES) / 4);
    dispatches.forEach(({ fields }, k) =>
      words.set([0, ...pipeline.dispatch.map((name) => fields[name])], (k * DISPATCH_BYTES) / 4),
    );
    this.#device.queue.writeBuffer(uniform, 0, words);
    const resources = [{ buffer: uniform, size: DISPATCH_BYTES }, ...buffers.map((buffer) => ({ buffer }))];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const bindings = this.#device.createBindGroup({ layout: pipeline.layout, entries });
    return () =>
      dispatches.forEach(({ threads, cost }, k) => {
        if (this.#cost + cost > DISPATCH_OPERATIONS) this.submit();
        this.#cost += cost;
        this.#pass ??= this.#outsidePass().beginComputePass();
        this.#pass.setPipeline(pipeline.compute);
        this.#pass.setBindGroup(0, bindings, [k * DISPATCH_BYTES]);
        this.#pass.dispatchWorkgroups(Math.ceil(threads / LANES));
      });
  }

  write(buffer: GPUBuffer, offset: number, words: Float32Array<ArrayBuffer>): void {
    // The queue would put this write ahead of what is recorded and not yet submitted.
    this.submit();
    if (words.length > 0) this.#device.queue.writeBuffer(buffer, offset, words);
  }

  copy(from: GPUBuffer, fromOffset: number, to: GPUBuffer, toOffset: number, bytes: number): void {
    if (bytes > 0) this.#outsidePass().copyBufferToBuffer(from, fromOffset, to, toOffset, bytes);
  }

  submit(): void {
    if (this.#encoder) this.#device.queue.submit([this.#outsidePass().finish()]);
    this.#encoder = undefined;
    this.#cost = 0;
  }

  #outsidePass(): GPUCommandEncoder {
    this.#pass?.end();
    this.#pass = undefined;
    return (this.#encoder ??= this.#device.createCommandEncoder());
  }
}
