import {
  defineProblem,
  ivim,
  linspace,
  readTable,
  simulate,
  solve,
  solveSync,
  sweep,
  createSolver,
  adaptiveIvim,
} from "ivim";
import { cpuBackend } from "@ivim/backend-cpu";
import { describe, expect, test } from "vitest";
import { failureOf, gap, text, tight, withoutKernels } from "./support/helpers.ts";

const { E, exp, PI, sin } = Math;
const dosed = (events, rest = {}) =>
  text("y' = -k*y; half = y/2", { y: 0 }, [0, 1], { parameters: { k: 1 }, events, ...rest });
const refusal = async (call) => {
  const { code, message } = await failureOf(call);
  return `${code}: ${message}`;
};

describe("at an event's time", () => {
  test.each([
    [{ at: { every: 0.1, from: 0.3, count: 1 } }, 0.1 + 0.2],
    [{ at: [0.1 + 0.2] }, 0.3],
    [{ when: "t == 0.3" }, 0.1 + 0.2],
    [{ when: "t > 0.3" }, 0.3],
    [{ when: "t >= 0.3" }, 0.3],
    [{ at: [0] }, 0],
    [{ at: [1] }, 1],
  ])("%j has taken place at %d, whichever way one asks", async (timing, t) => {
    const problem = dosed([{ ...timing, then: "y += 1; k = 2" }]);
    const [whole, saved] = [solveSync(problem), solveSync(problem, { saveAt: [t], outputs: { k: "k" } })];
    const runs = await sweep(problem, { vary: { k: [1, 3] }, saveAt: [t], outputs: { y: "y", k: "k" } });
    const seen = [whole.at(t)[0], whole.get("y", t), saved.y[0][0], saved.get("y", t), ...runs.outputs.y];
    expect(gap(seen, [1, 1, 1, 1, 1, 1])).toBeLessThan(1e-12);
    expect([whole.get("k", t), saved.outputs.k[0], ...runs.outputs.k]).toEqual([2, 2, 2, 2]);
  });

  test("each event is logged with the state that it saw", () => {
    const { events } = solveSync(
      dosed([{ at: [0.5], then: "y += 1" }, { at: [0.5], then: "y = 3*y" }, { when: "y > 2" }]),
    );
    expect(events.map(({ index, t, y }) => [index, t, y[0]])).toEqual([
      [0, 0.5, 0],
      [1, 0.5, 1],
      [2, 0.5, 3],
    ]);
  });

  test("the points before and after have their own parameters", () => {
    const { t, outputs } = solveSync(dosed([{ at: [0.5], then: "k = 7" }]), { outputs: { k: "k" } });
    const first = t.indexOf(0.5);
    expect([...outputs.k]).toEqual(Array.from(t, (_, point) => (point <= first ? 1 : 7)));
  });

  test("a flag that is not compared gets a warning", () =>
    expect(solveSync(dosed([{ when: "k" }])).warnings).toEqual([expect.stringContaining("Compare it")]));

  test("an empty span still has its dose", async () => {
    const problem = dosed([{ at: [0], then: "y += 5" }], { span: [0, 0] });
    expect(solveSync(problem, { saveAt: [0] }).y[0][0]).toBe(5);
    expect([...(await sweep(problem, { vary: { y: [1, 2] } })).final[0]]).toEqual([6, 7]);
  });
});

describe("events that cannot be followed", () => {
  const chain = [
    { at: [0.5], then: "y = 1" },
    { when: "y > 0.5", then: "y = -1" },
    { when: "y < -0.5", then: "y = 1" },
  ];
  test.each([
    [chain, "step-too-small", "endless chain"],
    [[{ at: [0.5], then: "k = 1/y" }], "non-finite", "An event"],
    [[{ at: { every: "k - 1" }, then: "y += 1" }], "non-finite", "every"],
    [[{ at: { every: 0.01 }, after: 0.9, then: "y += 1" }], "limit", "32 times"],
    [[{ at: { every: 1e-9 }, then: "y += 1" }], "max-steps", "so many switches"],
  ])("%j fails by name, and spares the rest of a sweep", async (events, code, words) => {
    const error = await failureOf(() => solveSync(dosed(events)));
    expect([error.code, error.message, error.partial.names]).toEqual([code, expect.stringContaining(words), ["y"]]);
    const { failures } = await sweep(dosed(events), { vary: { k: [1] } });
    expect(failures).toEqual([{ index: 0, code, t: error.t }]);
  });

  test.each([
    ["y' = -1/y", 1],
    ["y' = 1/(1 - y)", 0],
    ["y' = 1/(0.5 - t)", 0],
  ])("finer time does not carry %s past its pole", async (equation, y) => {
    const problem = text(equation, { y }, [0, 0.5001], { parameters: { copy: 0 } });
    const { code, t } = await failureOf(() => solveSync(problem));
    const { failures } = await sweep(problem, { vary: { copy: [0] } });
    expect([code, t, failures[0].code]).toEqual(["step-too-small", expect.closeTo(0.5, 6), "step-too-small"]);
  });

  test("a fast switch is given up long before maxSteps", async () => {
    const { code, partial } = await failureOf(() => solveSync(text("y' = sign(sin(1e9*t))", { y: 0 }, [0, 1])));
    expect([code, partial.stats.steps < 60_000]).toEqual(["max-steps", true]);
  });

  test.each([
    [{}, "needs when"],
    [{ at: [1], when: "y" }, "cannot go with at"],
    [{ at: [1, NaN] }, "at[1] is NaN"],
    [{ at: ["y"] }, "parameters alone"],
    [{ at: { every: 0 } }, "above 0"],
    [{ at: { evry: 1 } }, "every"],
    [{ at: { every: 1, count: 1.5 } }, "whole number"],
    [{ at: [1, 2], values: { a: [1] }, then: "y += a" }, "has 1 entries, and at has 2"],
    [{ at: [1], values: { k: [1] }, then: "y += k" }, '"k" is a parameter already'],
    [{ when: "y", values: { a: [1] }, then: "y += a" }, "cannot go with when"],
    [{ when: "y", after: -1 }, "0 or more"],
  ])("%j is refused", async (event, words) => expect(await refusal(() => dosed([event]))).toContain(words));

  test.each([
    [dosed([{ at: [0.5] }]), {}, "events[0]"],
    [dosed([], { nonNegative: ["y"] }), {}, "nonNegative"],
    [text("y' = f(t)", { y: 0 }, [0, 1], { tables: { f: { x: [0], y: [1] } } }), {}, "tables"],
    [dosed([]), { reduce: { top: { max: "y", to: 0.5 } } }, "from or to"],
  ])("a grid method refuses by name (%#)", async (problem, options, words) =>
    expect(await refusal(() => solveSync(problem, { ...options, method: ivim({ nodes: 33 }) }))).toMatch(
      new RegExp(`^unsupported.*${words.replace(/[[\]]/g, "\\$&")}`),
    ),
  );
});

describe("beside functions", () => {
  const events = [{ at: [1], then: "k = 2; y0 += w(t)" }];
  const rest = { parameters: { k: 1 }, events, tables: { w: { x: [0, 2], y: [0, 2] } } };

  test("an rhs sees the parameters that events assign to, and keeps to its floor", () => {
    const rhs = (t, y, dy, p) => void ([dy[0], dy[1]] = [-p.k * y[0], -1]);
    const { final } = solveSync(
      defineProblem({ rhs, initial: [1, 0.5], span: [0, 2], nonNegative: ["y1"], ...rest }),
      tight(1e-10),
    );
    expect(gap(final, [(1 + 1 / E) * exp(-2), 0])).toBeLessThan(1e-8);
  });

  test.each([0, 30])("prey keep their digits far below the default atol, in an rhs with %d more variables", (more) => {
    const rhs = (t, y, dy) => void dy.fill(0).set([y[0] * (y[1] - 1), y[1] * (1 - y[0])]);
    const { final } = solveSync(defineProblem({ rhs, initial: [40, 1, ...Array(more).fill(0)], span: [0, 100] }));
    expect(gap([final[0] / 0.0015976264466203228, final[1] / 3.91926683532445e-14], [1, 1])).toBeLessThan(5e-3);
  });

  test("a plain stepper sees them too, and tables", () => {
    const usual = withoutKernels(adaptiveIvim());
    const method = {
      ...usual,
      schemes: (setting) =>
        usual.schemes(setting).map(({ errorOrder, degree, stepper }) => ({ errorOrder, degree, stepper })),
    };
    const { final } = solveSync(text("y0' = k*w(t)", { y0: 0 }, [0, 3], rest), { method });
    expect(final[0]).toBeCloseTo(0.5 + 1 + 3 + 4, 8);
  });

  test("a fractional equation can be driven by a table, and end at a time", () => {
    const { final, t } = solveSync(
      text("D^0.5 y = w(t)", { y: 0 }, [0, 3], { ...rest, events: [{ at: [1], terminal: true }] }),
    );
    expect([t.at(-1), final[0]]).toEqual([1, expect.closeTo(4 / (3 * Math.sqrt(PI)), 5)]);
  });
});

test("text with no differential equation has helpers and events", async () => {
  const problem = defineProblem({
    equations: "wave = a*sin(t)",
    parameters: { a: 1 },
    span: [0, 3],
    events: [{ when: "wave > 0.5", then: "a = 4" }],
  });
  const solution = solveSync(problem, { reduce: { top: { max: "wave" } } });
  expect(
    gap(
      [solution.events[0].t, solution.get("wave", 0.1), solution.get("wave"), solution.reduced.top],
      [PI / 6, sin(0.1), 4 * sin(3), 4],
    ),
  ).toBeLessThan(1e-6);
  const { outputs } = await sweep(problem, { vary: { a: [0.25, 1] }, saveAt: [2], outputs: { wave: "wave" } });
  expect(gap(outputs.wave, [0.25 * sin(2), 4 * sin(2)])).toBeLessThan(1e-12);
});

describe("options", () => {
  const wave = text("x' = a*cos(t)", { x: "a - 1" }, [0, 10], { parameters: { a: 1 } });
  const reduce = {
    area: { integral: "x" },
    part: { integral: "x", from: 1, to: 2 },
    average: { mean: "x", from: PI },
    peak: { argMax: "x", to: 5 },
    trough: { argMin: "x", from: 2 },
    edge: { max: "x", from: 2, to: 4 },
  };
  const { cos } = Math;
  const wanted = [1 - cos(10), cos(1) - cos(2), (-1 - cos(10)) / (10 - PI), PI / 2, 1.5 * PI, sin(2)];

  test("reduce gives integrals, the times of extremes, and parts of the span", async () => {
    const runs = await sweep(wave, { vary: { a: [1, 2] }, reduce, ...tight(1e-10) });
    expect(gap(Object.values(solveSync(wave, { reduce, ...tight(1e-10) }).reduced), wanted)).toBeLessThan(1e-7);
    expect(
      gap(
        Object.values(runs.reduced).map(([first]) => first),
        wanted,
      ),
    ).toBeLessThan(1e-7);
  });

  test("and so does the gpu", async () => {
    const runs = await sweep(wave, { vary: { a: [1, 2] }, reduce, backend: "gpu", outputs: { twice: "2*x" } });
    expect(
      gap(
        Object.values(runs.reduced).map(([first]) => first),
        wanted,
      ),
    ).toBeLessThan(2e-3);
    expect(gap(runs.outputs.twice, [2 * sin(10), 2 + 4 * sin(10)])).toBeLessThan(1e-3);
  }, 60_000);

  test("a window that a run never gets to is NaN, and no failure", () => {
    const problem = text("x' = 1", { x: 0 }, [0, 3], { events: [{ when: "x > 1", terminal: true }] });
    const { reduced } = solveSync(problem, {
      reduce: { top: { max: "x", from: 2 }, area: { integral: "x", from: 2 } },
    });
    expect(reduced).toEqual({ top: NaN, area: 0 });
  });

  test("an initial value follows its parameters, unless it is given", async () => {
    const starts = async (options) => [...(await sweep(wave, { saveAt: [0], ...options })).saved[0]];
    expect(solveSync(wave, { parameters: { a: 5 } }).y[0][0]).toBe(4);
    expect(await starts({ vary: { a: [2, 3] } })).toEqual([1, 2]);
    expect(await starts({ vary: { a: [2, 3] }, initial: { x: 7 } })).toEqual([7, 7]);
    expect(await starts({ vary: { a: [2], x: [8, 9] } })).toEqual([8, 9]);
  });

  test("outputs replace what a sweep saves, in a kernel or not", async () => {
    const options = { vary: { a: [1, 2] }, saveAt: [0, PI / 2], outputs: { shifted: "x + a" } };
    const oneByOne = { ...options, reduce: { top: { max: (t, y) => y[0] } } };
    for (const runs of [await sweep(wave, options), await sweep(wave, oneByOne)]) {
      expect(runs.saved).toEqual([]);
      expect(gap(runs.outputs.shifted, [1, 2, 3, 5])).toBeLessThan(1e-6);
    }
  });

  test("a floor refuses a negative start, however it is given", async () => {
    const problem = dosed([], { nonNegative: ["y"] });
    expect(await refusal(() => solve(problem, { initial: { y: -1 } }))).toContain("nonNegative");
    expect(await refusal(() => sweep(problem, { vary: { y: [1, -1] } }))).toContain("nonNegative");
  });

  test("span and firstStep", () => {
    expect(solveSync(wave, { span: [1, 2], firstStep: 1e-3 }).t.slice(0, 2)).toEqual(Float64Array.of(1, 1.001));
    for (const method of [adaptiveIvim(), ivim({ nodes: 257 })])
      for (const end of [2, 3])
        expect(solveSync(wave, { span: [1, end], method }).final[0]).toBeCloseTo(sin(end) - sin(1), 4);
  });

  test("new numbers compile nothing, and neither do new doses", async () => {
    let compiled = 0;
    const cpu = cpuBackend().connect();
    const engine = { ...cpu, compile: (...kernel) => (compiled++, cpu.compile(...kernel)) };
    const solver = createSolver({ backend: { kind: "backend", name: "counting", connect: () => engine } });
    const withDoses = (at) =>
      text("y' = w(t)", { y: 0 }, [0, 1], {
        tables: { w: { x: [0], y: [1] } },
        events: [{ at, values: { a: at }, then: "y += a" }],
      });
    const first = withDoses([0.5]);
    const reduceFrom = (from) => ({ reduce: { least: { min: "y", from } } });
    expect(solver.solveSync(first, reduceFrom(0.25)).reduced.least).toBeCloseTo(0.25, 12);
    const tables = { w: { x: [0, 4], y: [0, 8] } };
    const { final, reduced } = solver.solveSync(withDoses([3, 1, 2]), {
      tables,
      span: [0, 2],
      atol: 1e-8,
      firstStep: 0.1,
      ...reduceFrom(0.5),
    });
    expect([final[0], reduced.least, compiled]).toEqual([expect.closeTo(7, 9), expect.closeTo(0.25, 9), 1]);
  });

  test.each([
    [{ tables: { rain: { x: [0], y: [1] } } }, 'no table "rain"'],
    [{ outputs: { a: "z" } }, "outputs.a"],
    [{ outputs: { a: 1 } }, "must be text"],
    [{ reduce: { a: { max: "x", from: 11 } } }, "outside the span"],
    [{ reduce: { a: { max: "x", from: 2, to: 1 } } }, "must run from 0 towards 10"],
    [{ span: [1] }, "two numbers"],
    [{ firstStep: 0 }, "firstStep"],
  ])("%j is refused", async (options, words) => expect(await refusal(() => solve(wave, options))).toContain(words));
});

test("thousands of doses and rows go through many batches, and dense output finds its way back", async () => {
  const days = linspace(0, 3649, 3650);
  const record = await readTable(`Time (d);Amount\n${Array.from(days, (day) => `${day};${day % 3},5`).join("\n")}`);
  const problem = text("dosed' = 0; rained' = rain(t)", { dosed: 0, rained: 0 }, [0, 3650], {
    tables: { rain: { x: record.t, y: record.amount, interpolation: "previous" } },
    events: [{ at: record.t, values: record, then: "dosed += amount" }],
  });
  const totalTo = (day) => record.amount.slice(0, day).reduce((total, amount) => total + amount);
  const { at, final, events } = solveSync(problem);
  expect([events.length, ...final]).toEqual([3650, totalTo(3650), expect.closeTo(totalTo(3650), 7)]);
  for (const day of [3000, 10, 1234]) expect(gap(at(day), [totalTo(day + 1), totalTo(day)])).toBeLessThan(1e-11);
  expect([...solveSync(problem, { saveAt: days }).y[0]]).toEqual(Array.from(days, (day) => totalTo(day + 1)));
});

describe("simulate", () => {
  test("moves in many small steps to where a solve gets", () => {
    const problem = dosed([{ at: { every: 0.25 }, then: "y += 1" }]);
    const simulation = simulate(problem, tight(1e-10));
    expect([simulation.t, simulation.get("half")]).toEqual([0, 0.5]);
    for (let k = 1; k <= 300; k++) simulation.advance(k * 0.01);
    expect(simulation.t).toBe(3);
    expect(simulation.get("y")).toBeCloseTo(solveSync(problem, { span: [0, 3], ...tight(1e-10) }).final[0], 8);
  });

  test.each([0, 30])("takes new values, with %d more variables", (count) => {
    const more = Array.from({ length: count }, (_, k) => `z${k}' = -1e4*(z${k} - y); z${k}(0) = 0`);
    const simulation = simulate(
      text(["y' = -2*k*y + cos(t)*push", ...more], { y: 1 }, [0, 1], { parameters: { k: 0.5, push: 0 } }),
      tight(1e-10),
    );
    simulation.advance(1);
    simulation.set({ k: 1, y: 2 * simulation.get("y") });
    simulation.advance(2);
    expect(simulation.get("y")).toBeCloseTo(2 * exp(-3), 8);
    simulation.set({ k: 0, push: 1, y: 0 });
    simulation.advance(50);
    expect(simulation.get("y")).toBeCloseTo(sin(50) - sin(2), 7);
  });

  test("tells an rhs of new parameters, beyond the span", () => {
    const simulation = simulate(
      defineProblem({ rhs: (t, y, dy, p) => void (dy[0] = p.a * t), initial: [0], parameters: { a: 1 }, span: [0, 1] }),
    );
    simulation.advance(2);
    simulation.set({ a: 2 });
    simulation.advance(3);
    expect(simulation.get("y0")).toBeCloseTo(7, 9);
  });

  test("runs an event that a change makes true, and stops at a terminal one", () => {
    const simulation = simulate(
      dosed([
        { when: "y > 5", then: "y = 2; k = 2*k" },
        { when: "y < 1", terminal: true },
      ]),
    );
    simulation.set({ y: 9, k: 0.5 });
    expect([simulation.get("y"), simulation.get("k")]).toEqual([2, 1]);
    simulation.advance(9);
    expect(simulation.t).toBeCloseTo(Math.LN2, 6);
    simulation.advance(9);
    expect(simulation.t).toBe(9);
  });

  test("goes on after a failure, once the cause is mended", async () => {
    const simulation = simulate(text("y' = a*y^2", { y: 1 }, [0, 1], { parameters: { a: 1 } }));
    expect((await failureOf(() => simulation.advance(2))).t).toBeCloseTo(1, 5);
    simulation.set({ y: 1, a: -1 });
    simulation.advance(2);
    expect(simulation.get("y")).toBeCloseTo(0.5, 5);
  });

  test.each([
    [(simulation) => simulation.advance(-1), "cannot go back"],
    [(simulation) => simulation.advance(NaN), "finite number"],
    [(simulation) => simulation.set({ half: 1 }), 'no variable or parameter "half"'],
    [() => simulate(dosed([]), { saveAt: [1] }), "no saveAt"],
    [() => simulate(dosed([]), { method: ivim() }), "whole span"],
  ])("refuses (%#)", async (call, words) => expect(await refusal(() => call(simulate(dosed([]))))).toContain(words));
});
