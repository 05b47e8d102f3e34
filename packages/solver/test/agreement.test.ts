import fc from "fast-check";
import { IvimError, linspace, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { gap, text } from "./support/helpers.ts";

// A GPU takes seconds to compile a model, so there are few models, and their parameters make the variety.

const SEED = 20_261_219;
const between = (low, high) => fc.noBias(fc.integer({ min: 0, max: 1024 })).map((k) => low + ((high - low) * k) / 1024);
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));
const usually = (usual, rare) => fc.noBias(fc.oneof({ arbitrary: usual, weight: 4 }, { arbitrary: rare, weight: 1 }));
const rarely = (rare) => usually(fc.constant(0), rare);

/** `outcomes` are those that the cases must reach, lest the agreement be empty. */
const MODELS = {
  events: {
    equations: "x' = drive*(t > onset ? 2 : 1); z' = -w*z + cos(x); gap' = 0",
    initial: { x: 0, z: 1, gap: 1 },
    breakpoints: [0.75, 2.5],
    events: [
      { when: "sqrt(z + margin) - 0.75" },
      { when: "x - 1", direction: 1, then: "x = 1 - gap; gap = gap*shrink; z = z + log(kick)" },
      { when: "z > ceiling", terminal: true },
    ],
    cases: {
      drive: between(0.3, 2),
      onset: between(-1, 5),
      w: between(0.5, 3),
      margin: usually(fc.constant(9), between(-0.9, -0.6)),
      shrink: usually(fc.constant(1), between(0.2, 0.4)),
      kick: usually(between(1, 2), fc.constant(-1)),
      ceiling: usually(fc.constant(99), between(1.05, 1.5)),
    },
    outcomes: ["arrived", "stopped", "non-finite", "step-too-small"],
  },
  hazards: {
    equations: `y' = burst*y^2 - stiffness*(y - cos(t)) + sin(t)/t
                z' = sqrt(deadline - t) + (pole > 0 ? pole/t : 0)`,
    initial: { y: 1, z: 0 },
    cases: {
      burst: rarely(between(3, 6)),
      stiffness: oneOf(0, 1, 1e3, 1e5),
      deadline: usually(between(5, 9), between(0.5, 3.5)),
      pole: rarely(between(0.5, 2)),
    },
    outcomes: ["arrived", "non-finite", "step-too-small"],
  },
};

/** A sweep has elementary functions of its own. Their last digits move the steps, and so the errors. */
const ROUNDED_APART = 5e-6;
const END = 4;
const saveAt = linspace(0, END, 9);

function casesOf(name, count) {
  const { equations, initial, cases, outcomes, ...rest } = MODELS[name];
  const sets = fc.sample(fc.record(cases), { seed: SEED, numRuns: count }).map((set) => ({ ...set }));
  const vary = Object.fromEntries(Object.keys(cases).map((key) => [key, sets.map((set) => set[key])]));
  return { problem: text(equations, initial, [0, END], { ...rest, parameters: sets[0] }), sets, vary, outcomes };
}

const failed = (code, t) => ({ outcome: code, t, values: [] });
const ended = (t, values) => ({ outcome: t === END ? "arrived" : "stopped", t, values });

function bySolve(problem, options) {
  try {
    const { final, y, events } = solveSync(problem, options);
    const stop = events.find(({ index }) => problem.events[index].terminal);
    return ended(stop?.t ?? END, [...final, ...y.flatMap((column) => [...column])]);
  } catch (error) {
    if (!(error instanceof IvimError)) throw error;
    return failed(error.code, error.t);
  }
}

function inSweep({ failures, final, finalTime, saved }, run) {
  const failure = failures.find(({ index }) => index === run);
  const states = saved.flatMap((column) => [...column.subarray(run * saveAt.length, (run + 1) * saveAt.length)]);
  const values = [...final.map((column) => column[run]), ...states].filter((value) => !Number.isNaN(value));
  return failure ? { ...failed(failure.code, failure.t), values } : ended(finalTime[run], values);
}

/** Gives the outcomes that came up. */
async function expectAgreement({ problem, sets, vary }, options, sweepOptions, tolerance) {
  const runs = await sweep(problem, { ...options, ...sweepOptions, saveAt, vary, combine: "zip" });
  expect(runs.stats.kernel).toBe(true);
  return sets.map((parameters, run) => {
    const [want, got] = [bySolve(problem, { ...options, saveAt, parameters }), inSweep(runs, run)];
    const label = JSON.stringify({ parameters, options, want, got });
    expect(got.outcome, label).toBe(want.outcome);
    expect(gap([got.t, ...got.values], [want.t, ...want.values]), label).toBeLessThanOrEqual(tolerance);
    return want.outcome;
  });
}

describe.each(Object.keys(MODELS))("with %s", (name) => {
  test("a sweep on the CPU ends each run as a solve does", async () => {
    const cases = casesOf(name, 200);
    const outcomes = await expectAgreement(cases, {}, { threads: 1 }, ROUNDED_APART);
    expect(new Set(outcomes)).toEqual(new Set(cases.outcomes));
  });

  test("they run out of steps at the same time", async () => {
    const cases = casesOf(name, 60);
    for (const maxSteps of [1, 2, 5, 9])
      expect(await expectAgreement(cases, { maxSteps }, { threads: 1 }, ROUNDED_APART)).toContain("max-steps");
  });

  test("a sweep on the gpu ends each run as a solve does", async () => {
    const cases = casesOf(name, 200);
    const options = { rtol: 1e-5, atol: 1e-7 };
    const outcomes = await expectAgreement(cases, options, { backend: "gpu" }, 2e-3);
    expect(new Set(outcomes)).toEqual(new Set(cases.outcomes));
    // Rounding changes the steps that are chosen, so here their length is set.
    const short = { ...options, maxStep: 2 ** -17, maxSteps: 7 };
    expect(await expectAgreement(cases, short, { backend: "gpu" }, 1e-6)).toContain("max-steps");
  });
});
