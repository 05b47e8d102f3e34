import { defineProblem, gpuBackend, linspace, logNormal, mergeSummaries, normal, sweep, uniform } from "ivim";
import { describe, expect, onTestFinished, test } from "vitest";
import { mesaDevice, watch } from "../../../scripts/hosts.mjs";
import { expectSummaryOf } from "../../solver/test/support/summaries.ts";
import { defaultDevice } from "./devices.ts";

const modelOf = (equations, rest = {}) =>
  defineProblem({ equations, parameters: { k: 1 }, initial: { y: 1 }, span: [0, 2], ...rest });
const decay = modelOf("y' = -k*y");

async function watchedBackend(open = defaultDevice) {
  const device = await open();
  onTestFinished(() => device.destroy());
  return { traffic: watch(device), backend: gpuBackend({ device }) };
}

describe("draws on the gpu", () => {
  const still = defineProblem({
    equations: "a' = 0; b' = 0; c' = 0; d' = 0; e' = 0",
    parameters: { k: 1, scale: 3 },
    initial: { a: 0, b: 0, c: 0, d: 0, e: "scale*k + 1" },
    span: [0, 1],
  });
  const vary = { a: uniform(-1, 3), b: normal(5, 2), d: [1, 2], c: logNormal(2, 0.5), k: uniform(0, 1) };

  test.each([
    ["f32", defaultDevice, 3e-6],
    ["df64", defaultDevice, 1e-12],
    ["f32", mesaDevice, 3e-6],
    ["df64", mesaDevice, 1e-12],
  ])("are the host's to the rounding of %s, also where the index passes 2^32 (%#)", async (precision, open, within) => {
    const { backend } = await watchedBackend(open);
    const range = [2 ** 32 - 10_000, 2 ** 32 + 10_000];
    const { values, final } = await sweep(still, { vary, samples: 2 ** 32, range, seed: 5, backend, precision });
    [values.a, values.b, values.c, values.d, values.k.map((k) => 3 * k + 1)].forEach((wanted, v) => {
      const errors = wanted.map((value, run) => Math.abs(final[v][run] - value) / (1 + Math.abs(value)));
      expect(errors.sort().at(-1)).toBeLessThan(within);
    });
  });

  test("are not uploaded, and do not depend on chunks or the range", async () => {
    const { backend, traffic } = await watchedBackend();
    const options = { vary: { k: logNormal(1, 0.3), y: normal(0, 1) }, samples: 50_000, backend };
    const whole = await sweep(decay, options);
    expect(traffic.uploaded).toBeLessThan(5000);
    const part = await sweep(decay, { ...options, range: [1234, 3000], chunkSize: 333 });
    expect(part.final[0]).toEqual(whole.final[0].slice(1234, 3000));
  });

  test("that leave f32's range are refused", async () => {
    const swept = sweep(decay, { vary: { y: logNormal(1, 60) }, samples: 100, backend: "gpu" });
    await expect(swept).rejects.toMatchObject({ code: "limit", message: expect.stringContaining("range") });
  });
});

describe("a large summary on the gpu", () => {
  const options = { samples: 2 ** 17, saveAt: [0, 0.5, 2], summary: { quantiles: [0, 0.001, 0.05, 0.5, 0.95, 1] } };
  const stopping = (when) => modelOf("y' = k", { events: [{ when, terminal: true }] });
  const chain = defineProblem({
    equations: [
      "y' = -k*(y - cos(t))",
      ...Array.from({ length: 20 }, (_, v) => `z${v}' = y - z${v} + z${(v + 7) % 20}/9`),
    ].join("\n"),
    parameters: { k: 1 },
    initial: { y: 1, ...Object.fromEntries(Array.from({ length: 20 }, (_, v) => [`z${v}`, 0])) },
    span: [0, 2],
  });
  const rarelyStiff = { k: Float64Array.from({ length: 2 ** 17 }, (_, run) => (run % 9000 === 0 ? 1e5 : run / 1e5)) };

  test.each([
    ["skewed values", decay, { vary: { k: logNormal(1, 1) } }],
    ["values in order", decay, { vary: { k: linspace(-3, 3, 2 ** 17) }, samples: undefined }],
    ["ties and a gap", modelOf("y' = (k > 0)*(5 + k) + 0.1"), { vary: { k: normal(0, 1) } }],
    [
      "few values, in df64",
      decay,
      { vary: { k: linspace(0, 1, 64), y: uniform(1, 1) }, samples: 2 ** 11, precision: "df64" },
    ],
    ["huge values", modelOf("y' = k"), { vary: { y: uniform(-1e29, 1e29) } }],
    ["runs that fail", modelOf("y' = sqrt(k)"), { vary: { k: uniform(-0.01, 1) } }],
    ["some runs that end early", stopping("y - 2.5"), { vary: { k: uniform(0, 1) } }],
    ["most runs that end early", stopping("y - 1.02"), { vary: { k: uniform(0, 1) } }],
    ["a few stiff runs", modelOf("y' = -k*(y - cos(t))"), { vary: rarelyStiff, samples: undefined }],
    ["a few stiff runs of a larger model", chain, { vary: rarelyStiff, samples: undefined, outputs: { y: "y" } }],
  ])("is within a thousandth in rank on %s", async (_, problem, own) => {
    const asked = { ...options, ...own, backend: "gpu" };
    const [{ summary }, { saved, outputs }] = [
      await sweep(problem, asked),
      await sweep(problem, { ...asked, summary: undefined }),
    ];
    expectSummaryOf(summary.y, outputs.y ?? saved[0], own.precision ? 1e-11 : 2e-6);
    expectSummaryOf(mergeSummaries(summary).y, outputs.y ?? saved[0], own.precision ? 1e-11 : 2e-6);
  });

  test.each([defaultDevice, mesaDevice])(
    "reads little back, and its quantiles do not depend on chunks (%#)",
    async (open) => {
      const { backend, traffic } = await watchedBackend(open);
      const asked = {
        ...options,
        samples: 2 ** 18,
        saveAt: linspace(0, 2, 50),
        vary: { k: logNormal(1, 0.3) },
        backend,
      };
      const { summary } = await sweep(decay, asked);
      expect(traffic.bytes).toBeLessThan((4 * 50 * asked.samples) / 4);
      expect(summary.y.quantiles[0.5][49]).toBeCloseTo(Math.exp(-2), 2);
      expect((await sweep(decay, { ...asked, chunkSize: 50_000 })).summary.y.quantiles).toEqual(summary.y.quantiles);
    },
  );

  test("that is aborted has the finished chunks, and no others", async () => {
    const stop = new AbortController();
    const watched = { chunkSize: 10_000, signal: stop.signal, onProgress: () => stop.abort() };
    const asked = { ...options, ...watched, vary: { k: uniform(0, 1) }, backend: "gpu" };
    const { partial } = await sweep(decay, asked).catch((error) => error);
    expect([partial.count, ...partial.summary.y.count]).toEqual([10_000, 10_000, 10_000, 10_000]);
  });
});
