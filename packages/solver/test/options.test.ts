import { adaptiveIvim, createSolver, ivim, linspace, readTable, solve, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { cpuBackend } from "../../backend-cpu/src/index.ts";
import { dosed, gap, refusal, text, tight } from "./support/helpers.ts";

const { PI, sin } = Math;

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

describe("data on the gpu", () => {
  const problem = text("y' = w(t)", { y: 0 }, [0, 0.7], {
    tables: { w: { x: [0, 0.35, 1], y: [1, 3, 0], interpolation: "previous" } },
    events: [{ when: "t % 0.1 == 0", then: "y += 1" }],
  });

  test("serve a single solve, in df64 too", async () => {
    const { final, events, get } = await solve(problem, { backend: "gpu", precision: "df64", method: "rungeKutta" });
    expect([final[0], events.length, get("y", 0.3)]).toEqual([expect.closeTo(8.4, 9), 7, expect.closeTo(3.3, 9)]);
  }, 120_000);

  test("are refused where it cannot count them", async () => {
    const x = linspace(0, 1, 3_400_000);
    expect(await refusal(() => solve(problem, { backend: "gpu", tables: { w: { x, y: x } } }))).toMatch(
      /^limit.*2\^24/,
    );
  });
});
