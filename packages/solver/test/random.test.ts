import { threefry } from "@ivim/core";
import {
  defineProblem,
  linspace,
  logNormal,
  mergeSummaries,
  normal,
  solveSync,
  sweep,
  sweepChunks,
  uniform,
} from "ivim";
import { describe, expect, test } from "vitest";
import { ball, gap, refusal, text } from "./support/helpers.ts";
import { expectSummaryOf, meanOf } from "./support/summaries.ts";

const decay = text("y' = -k*y", { y: 1 }, [0, 2], { parameters: { k: 1, spare: 0 } });

describe("draws", () => {
  test("the generator gives Random123's known answers", () => {
    expect([...threefry([0, 0], 0, 0, new Uint32Array(2))]).toEqual([0x6b200159, 0x99ba4efe]);
    expect([...threefry([0x13198a2e, 0x03707344], 0x243f6a88, 0x85a308d3, new Uint32Array(2))]).toEqual([
      0xc4923a9c, 0x483df7a0,
    ]);
  });

  test("they have their distributions, are independent, and are what the runs used", async () => {
    const { values, final } = await sweep(decay, {
      vary: { k: logNormal(2, 0.3), y: normal(5, 2), spare: uniform(-1, 3) },
      samples: 40_000,
      seed: 7,
    });
    const scores = [
      values.k.map((k) => Math.log(k / 2) / 0.3),
      values.y.map((y) => (y - 5) / 2),
      values.spare.map((u) => ((u - 1) * Math.sqrt(12)) / 4),
    ];
    const moments = scores.flatMap((a) => [meanOf(a), ...scores.map((b) => meanOf(a.map((x, run) => x * b[run])))]);
    expect(gap(moments, [0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])).toBeLessThan(0.02);
    expect(
      gap(
        final[0],
        values.y.map((y, run) => y * Math.exp(-2 * values.k[run])),
      ),
    ).toBeLessThan(1e-5);
  });

  test("they depend on the seed and the index alone", async () => {
    const options = { vary: { k: uniform(0, 1) }, samples: 3000, seed: 3 };
    const whole = await sweep(decay, options);
    const part = await sweep(decay, {
      ...options,
      vary: { spare: normal(0, 1), ...options.vary },
      samples: 9000,
      range: [1000, 1500],
      chunkSize: 37,
      threads: 1,
    });
    expect([part.values.k, part.final[0]]).toEqual([
      whole.values.k.slice(1000, 1500),
      whole.final[0].slice(1000, 1500),
    ]);
    expect((await sweep(decay, { ...options, seed: 4 })).values.k[0]).not.toBe(whole.values.k[0]);
  });

  test("each value of a list has all the samples", async () => {
    const { values } = await sweep(decay, { vary: { k: uniform(0, 1), y: [1, 2] }, samples: 3 });
    expect([[...values.y], new Set(values.k).size]).toEqual([[1, 1, 1, 2, 2, 2], 6]);
  });
});

describe("a summary", () => {
  const levels = [0, 0.001, 0.05, 0.5, 0.95, 1];
  const options = { samples: 100_000, saveAt: [0, 0.5, 2], summary: { quantiles: levels } };

  test.each([
    ["skewed values", decay, { vary: { k: logNormal(1, 1.5) } }],
    ["values in order", decay, { vary: { k: linspace(-3, 3, 100_000) }, samples: undefined }],
    [
      "ties and a gap",
      text("y' = (k > 0)*(5 + k)", { y: 0 }, [0, 2], { parameters: { k: 0 } }),
      { vary: { k: normal(0, 1) } },
    ],
    [
      "runs that fail",
      text("y' = sqrt(k)", { y: 0 }, [0, 2], { parameters: { k: 0 } }),
      { vary: { k: uniform(-0.01, 1) } },
    ],
  ])("is within a thousandth in rank on %s, whole and merged", async (_, problem, own) => {
    const asked = { ...options, ...own };
    const [whole, { saved }] = [await sweep(problem, asked), await sweep(problem, { ...asked, summary: undefined })];
    expectSummaryOf(whole.summary.y, saved[0]);
    const parts = [];
    for await (const { summary } of sweepChunks(problem, { ...asked, chunkSize: 7000 })) parts.push(summary);
    expectSummaryOf(mergeSummaries(parts).y, saved[0]);
    expect([whole.saved, (await sweep(problem, { ...asked, chunkSize: 999, threads: 1 })).summary]).toEqual([
      [],
      whole.summary,
    ]);
  });

  test("of a few runs is exact, and can be of outputs or of the end", async () => {
    const { summary, outputs } = await sweep(decay, {
      vary: { k: [4, 1, 2, 3] },
      outputs: { rate: "k" },
      summary: { quantiles: [0.25, 0.5] },
    });
    expect([outputs, summary.rate.quantiles[0][0], summary.rate.quantiles[0.5][0]]).toEqual([{}, 1.75, 2.5]);
    expect((await sweep(decay, { vary: { k: [0], y: [1, 3] }, summary: {} })).summary.y.mean[0]).toBe(2);
  });

  test("on the gpu is the CPU's", async () => {
    const asked = { ...options, samples: 3000, vary: { k: logNormal(1, 0.5) }, chunkSize: 1000 };
    const [cpu, gpu] = [await sweep(decay, asked), await sweep(decay, { ...asked, backend: "gpu" })];
    expect(gap(gpu.summary.y.quantiles[0.95], cpu.summary.y.quantiles[0.95])).toBeLessThan(1e-4);
  });
});

describe("kept events", () => {
  const wave = { equations: "x'' = -w^2*x", initial: { x: 1, "x'": 0 }, span: [0, 10], parameters: { w: 1 } };

  async function expectKept(problem, vary, options, within) {
    const { events } = await sweep(problem, { vary, keepEvents: 3, ...options });
    const [[name, values]] = Object.entries(vary);
    values.forEach((value, run) => {
      const all = solveSync(problem, { parameters: { [name]: value } }).events;
      const wanted = all.slice(-3).flatMap(({ index, t, y }) => [index, t, y[1]]);
      const got = [0, 1, 2].flatMap((k) => [events.index, events.t, events.y[1]].map((column) => column[3 * run + k]));
      expect([events.count[run], got.slice(wanted.length).every(Number.isNaN)]).toEqual([all.length, true]);
      expect(gap(got.slice(0, wanted.length), wanted)).toBeLessThan(within);
    });
  }

  test.each([
    ["recorded", defineProblem({ ...wave, events: [{ when: "x" }] }), { w: [0.1, 0.5, 1, 3] }],
    [
      "several that fall in one step",
      defineProblem({ ...wave, events: [{ when: "x - 0.01" }, { when: "x" }] }),
      { w: [1, 1.3] },
    ],
    ["a function", defineProblem({ ...wave, events: [{ when: (_, y) => y[0] }] }), { w: [0.5, 3] }],
    ["assigning", ball(3), { e: [0.8, 0.9, 1] }],
  ])("are a solve's last: %s", (_, problem, vary) => expectKept(problem, vary, {}, 1e-6));

  test("on the gpu too", () =>
    expectKept(defineProblem({ ...wave, events: [{ when: "x" }] }), { w: [0.5, 3] }, { backend: "gpu" }, 1e-3));
});

test.each([
  [() => sweep(decay, { vary: { k: normal(0, 1) } }), /needs samples/],
  [() => sweep(decay, { vary: { k: [1] }, samples: 3 }), /samples is for/],
  [() => logNormal(0, 1), /median/],
  [() => uniform(2, 1), /to/],
  [() => sweep(decay, { vary: { k: [1] }, summary: { quantiles: [95] } }), /from 0 to 1/],
  [() => sweep(decay, { vary: { k: [1] }, keepEvents: 1e6 }), /keepEvents/],
  [() => mergeSummaries({}, {}), /same names/],
])("a fault is named: %#", async (call, words) => {
  expect(await refusal(call)).toMatch(words);
});
