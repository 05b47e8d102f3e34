import { readFileSync } from "node:fs";
import { sampledStates, valueOfRun } from "../cases/sweep.mjs";
import { inProcess } from "../harness/work-precision.mjs";

/** @import { Contender, SweepCase } from "../types.ts" */

const WORKGROUP_SIZE = 64;

/**
 * lorenz.wgsl on a device. Its pipeline and buffers are reused; the upload, the dispatch and the readback are timed.
 * @type {(name: string, device: GPUDevice) => Contender<SweepCase>}
 */
export function handWritten(name, device) {
  const { COPY_DST, COPY_SRC, MAP_READ, STORAGE, UNIFORM } = GPUBufferUsage;
  const module = device.createShaderModule({ code: readFileSync(new URL("lorenz.wgsl", import.meta.url), "utf8") });
  const pipeline = device.createComputePipeline({ layout: "auto", compute: { module } });

  return inProcess(name, ({ runs }) => {
    const { count } = runs;
    const values = Float32Array.from({ length: count }, (_, run) => valueOfRun(runs, run));
    const uniform = device.createBuffer({ size: 16, usage: UNIFORM | COPY_DST });
    const rhos = device.createBuffer({ size: 4 * count, usage: STORAGE | COPY_DST });
    const finals = device.createBuffer({ size: 12 * count, usage: STORAGE | COPY_SRC });
    const readback = device.createBuffer({ size: 12 * count, usage: MAP_READ | COPY_DST });
    const entries = [uniform, rhos, finals].map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

    return (tolerance) => async () => {
      device.queue.writeBuffer(uniform, 0, Float32Array.of(tolerance));
      device.queue.writeBuffer(rhos, 0, values);
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(Math.ceil(count / WORKGROUP_SIZE));
      pass.end();
      encoder.copyBufferToBuffer(finals, 0, readback, 0, readback.size);
      device.queue.submit([encoder.finish()]);
      await readback.mapAsync(GPUMapMode.READ);
      const all = new Float32Array(readback.getMappedRange().slice(0));
      readback.unmap();
      return sampledStates(
        runs,
        [0, 1, 2].map((k) => all.subarray(k * count, (k + 1) * count)),
      );
    };
  });
}
