import { createSolver, defineProblem, gpuBackend, ivim, linspace, sweep } from "ivim";
import { expect, onTestFinished, test } from "vitest";
import { mesaDevice } from "../../../scripts/hosts.mjs";
import { defaultDevice } from "./devices.ts";

const decay = defineProblem({ equations: "y' = -k*y^2", parameters: { k: 1 }, initial: { y: 1 }, span: [0, 1] });
const errorOf = ({ final }, k) => final[0].reduce((most, y, run) => Math.max(most, Math.abs(y - 1 / (1 + k[run]))), 0);

function solverOn(device) {
  onTestFinished(() => device.destroy());
  return createSolver({ plugins: [gpuBackend({ device })], backend: "gpu" });
}

test("runs of over 100,000 steps are right on Mesa, whose loops stop at 65,535 turns", async () => {
  const spring = defineProblem({
    equations: "x' = w*v; v' = -w*x",
    parameters: { w: 1 },
    initial: { x: 1, v: 0 },
    span: [0, 8],
  });
  const w = [1, 2, 3];
  const runs = await solverOn(await mesaDevice()).sweep(spring, { vary: { w }, maxStep: 2 ** -14, maxSteps: 1e6 });
  expect(runs.stats.steps).toBeGreaterThanOrEqual(w.length * 2 ** 17);
  expect([...runs.final[0]]).toEqual(w.map((each) => expect.closeTo(Math.cos(8 * each), 3)));
});

test("two sweeps and a solve share a device at once", async () => {
  const solver = solverOn(await defaultDevice());
  const lists = [linspace(0, 1, 5000), linspace(1, 2, 3001)];
  const [single, ...sweeps] = await Promise.all([
    solver.solve(decay, { method: ivim({ nodes: 5000 }) }),
    ...lists.map((k) => solver.sweep(decay, { vary: { k }, chunkSize: 700 })),
  ]);
  expect(single.final[0]).toBeCloseTo(0.5, 5);
  sweeps.forEach((runs, which) => expect(errorOf(runs, lists[which])).toBeLessThan(1e-5));
});

test("a device destroyed under a sweep leaves the finished chunks, and the default backend works", async () => {
  const device = await defaultDevice();
  const k = linspace(0, 1, 4000);
  const onProgress = ({ done }) => done === 2000 && device.destroy();
  const error = await solverOn(device)
    .sweep(decay, { vary: { k }, chunkSize: 1000, onProgress })
    .catch((thrown) => thrown);
  expect(error.code).toBe("device-lost");
  // The third chunk was under way, and may have come back.
  expect([2000, 3000]).toContain(error.partial.count);
  expect(errorOf(error.partial, k)).toBeLessThan(1e-5);
  expect(errorOf(await sweep(decay, { vary: { k }, backend: "gpu" }), k)).toBeLessThan(1e-5);
});

test("megabytes of outputs come back when a few runs need further dispatches", async () => {
  const wave = defineProblem({ equations: "y' = w*cos(w*t)", parameters: { w: 1 }, initial: { y: 0 }, span: [0, 1] });
  const w = Float64Array.from({ length: 3000 }, (_, run) => (run % 1000 === 0 ? 4000 : 1));
  const solver = solverOn(await mesaDevice());
  const { saved } = await solver.sweep(wave, { vary: { w }, saveAt: linspace(0, 1, 101), method: "rungeKutta" });
  expect([saved[0][100], saved[0].at(-1)]).toEqual([expect.closeTo(Math.sin(4000), 1), expect.closeTo(Math.sin(1), 4)]);
});

test("arrays with over 80 passes are right on Mesa, which nests no deeper", async () => {
  const fading = defineProblem({
    equations: "i in 1..120; u[i]' = -k*u[i]*i/120; y' = sum(u[i] for i)/120 - y",
    parameters: { k: 1 },
    initial: { u: 1, y: 0 },
    span: [0, 1],
  });
  const options = { vary: { k: [1, 2] }, method: "rungeKutta", saveAt: [0.5, 1] };
  const { saved } = await solverOn(await mesaDevice()).sweep(fading, options);
  expect([...saved[119]]).toEqual([0.5, 1, 1, 2].map((power) => expect.closeTo(Math.exp(-power), 4)));
});

test("a backend that leaves a run unfinished is an error", async () => {
  const device = await defaultDevice();
  const idle = (engine) => ({
    ...engine,
    compile: () => ({
      runMany: async ({ count, outputs }) => ({ outputs: new Float32Array(count * outputs), threads: 1 }),
    }),
  });
  onTestFinished(() => device.destroy());
  const backend = { kind: "backend", name: "idle", connect: async () => idle(await gpuBackend({ device }).connect()) };
  await expect(sweep(decay, { vary: { k: [1] }, backend })).rejects.toThrow("left run 0 unfinished");
});
