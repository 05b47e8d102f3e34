import { adaptiveIvim, createSolver, defineProblem, homotopy, ivim, solve, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { arrayCases, cube } from "./support/array-cases.ts";
import { failureOf, gap, refusal, tight } from "./support/helpers.ts";

const field = (equations, space, boundary, initial, end, rest) =>
  defineProblem({ equations, space, boundary, initial, span: [0, end], ...rest });
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const brusselator = (space, end = 10, rest = {}) =>
  field(
    ["u_t = 1 + u^2*v - 4*u + D*laplacian(u)", "v_t = 3*u - u^2*v + D*laplacian(v)"],
    space,
    { u: { value: 1 }, v: { value: 3 } },
    { u: "1 + sin(2*pi*x)", v: 3 },
    end,
    { parameters: { D: 0.02 }, ...rest },
  );

describe("the error falls as h²", () => {
  const walls = (value, slope) => [{ value }, { slope }];
  test.each([
    ["one dimension", [16], "u_xx - u_x", "exp(2*x + 2*t)", { x: walls("exact", "2*exact") }],
    ["two, with a mixed derivative", [12, 8], "laplacian(u) + u_xy/2", "exp(x - y + 1.5*t)", { value: "exact" }],
    [
      "three",
      [6, 8, 10],
      "u_xx + u_yy + u_zz/(2*pi)^2",
      "exp(x + y + t)*cos(2*pi*z)",
      { x: walls("exact", "exact"), y: { value: "exact" }, z: "periodic" },
    ],
  ])("in %s", (_, cells, rate, exact, boundary) => {
    const typed = JSON.parse(JSON.stringify(boundary).replaceAll("exact", exact));
    const [coarse, fine] = [2, 4].map((finer) => {
      const space = cube(...cells.map((count) => count * finer));
      const problem = field(`u_t = ${rate}`, space, { u: typed }, { u: exact.replace(/\bt\b/, "0") }, 0.1);
      const errors = solveSync(problem, { ...tight(1e-7), saveAt: [] }).get(`u - ${exact}`);
      return Math.sqrt(errors.reduce((total, error) => total + error ** 2, 0) / errors.length);
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.85);
    expect(Math.log2(coarse / fine)).toBeLessThan(2.15);
  });
});

describe("the default picks what suits", () => {
  const reference = (problem) =>
    solveSync(problem, { ...tight(1e-8), method: adaptiveIvim({ multiplier: "constant" }) }).final;

  test("factors along a line", () => {
    const { stats } = solveSync(brusselator(cube(2000)));
    expect(stats.factorisations).toBeGreaterThan(0);
    expect(stats.evaluations).toBeLessThan(2000);
  });

  test("the stabilised iteration on a grid, with an error that follows the tolerance", () => {
    const problem = brusselator(cube(48, 48), 5);
    const exact = reference(problem);
    for (const tolerance of [1e-4, 1e-6, 1e-8]) {
      const { final, stats } = solveSync(problem, tight(tolerance));
      expect(gap(final, exact)).toBeLessThan(2 * tolerance);
      expect([stats.factorisations, stats.rejected < 10, stats.evaluations < 3000]).toEqual([0, true, true]);
    }
  });

  test("factors on a grid whose reactions are far stiffer", () => {
    const problem = field(
      "u_t = laplacian(u); v_t = -1e9*(v - u^2)",
      cube(24, 24),
      { u: { value: 0 } },
      { u: "sin(pi*x)*sin(pi*y)", v: 0 },
      0.1,
    );
    const { get, stats } = solveSync(problem);
    expect(largest(get("v - u^2"))).toBeLessThan(1e-7);
    expect(stats.factorisations).toBeGreaterThan(0);
    expect(stats.evaluations).toBeLessThan(20_000);
  });

  test("Picard's windows for a wave", () => {
    const problem = field(
      "u_tt = laplacian(u)",
      cube(32, 32),
      { u: { value: 0 } },
      { u: "sin(pi*x)*sin(pi*y)", u_t: 0 },
      3,
    );
    const { get, stats } = solveSync(problem);
    const frequency = Math.SQRT2 * 64 * Math.sin(Math.PI / 64);
    expect(largest(get(`u - sin(pi*x)*sin(pi*y)*cos(${frequency}*t)`))).toBeLessThan(1e-5);
    expect([stats.factorisations, stats.evaluations < 10_000]).toEqual([0, true]);
  });

  test("a rate that grows under way, and a square root near zero, do not mislead it", () => {
    const problem = field(
      "u_t = (0.001 + t^4)*laplacian(u) + sqrt(v); v_t = 0",
      cube(32, 32),
      { u: "periodic" },
      { u: "x < 0.5", v: "1e-30*y" },
      1,
    );
    expect(gap(solveSync(problem).final, reference(problem))).toBeLessThan(1e-5);
  });
});

test("a helper can be differenced, and a sum over the cells is kept", () => {
  const equations = ["mu = u^3 - u - 0.01*u_xx", "u_t = laplacian(mu)", "mass = sum(u for x)/100"];
  const { get } = solveSync(
    field(equations, cube(100), { u: "periodic", mu: "periodic" }, { u: "0.1 + 0.01*cos(2*pi*x)" }, 1),
  );
  expect(get("mass")).toBeCloseTo(0.1, 9);
  expect(largest(get("mu_x"))).toBeLessThan(1e-3);
  expect(get("u[0]")).toBeGreaterThan(0.9);
  expect(get("x")[99]).toBeCloseTo(0.995, 14);
});

test("a list with a number for each cell is a field, and events assign to fields", () => {
  const rest = {
    parameters: { k: Array.from({ length: 10 }, (_, i) => Array(9).fill(i)) },
    events: [{ at: [1], then: "u += y; u[0, 0] = -1" }],
  };
  const { get } = solveSync(field("u_t = k", cube(10, 9), undefined, { u: 0 }, 1, rest));
  expect(gap([get("u[3, 4]"), get("u[0, 0]")], [3.5, -1])).toBeLessThan(1e-12);
});

test.each([ivim({ nodes: 201 }), homotopy({ nodes: 201 })])("$name takes a field", (method) => {
  const problem = field("u_t = 1e-4*u_xx - u", cube(80), { u: { slope: 0 } }, { u: "cos(pi*x)" }, 0.2);
  expect(gap(solveSync(problem, { method }).final, solveSync(problem).final)).toBeLessThan(1e-6);
});

test("threads change no bit of a large solve", async () => {
  const [problem, solver] = [brusselator(cube(128, 128), 0.5), createSolver()];
  const alone = solver.solveSync(problem, { saveAt: [] });
  for (const threads of [2, 3])
    expect((await solver.solve(problem, { saveAt: [], threads })).final).toEqual(alone.final);
  solver.dispose();
});

test("progress is reported, and an abort keeps the steps so far", async () => {
  const [controller, seen] = [new AbortController(), []];
  const onProgress = ({ fraction }) => seen.push(fraction) > 5 && controller.abort();
  const error = await failureOf(() => solve(brusselator(cube(128, 128)), { signal: controller.signal, onProgress }));
  expect([error.code, error.partial.get("u").length, error.partial.t.at(-1)]).toEqual(["aborted", 128 ** 2, error.t]);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
});

test.each([
  [{ boundary: undefined }, "u is differenced along x, so it needs a boundary"],
  [{ boundary: { w: "periodic" } }, 'boundary has "w"'],
  [{ boundary: { u: "Periodic" } }, 'Did you mean "periodic"'],
  [{ boundary: { u: { value: 0, slope: 0 } } }, "not { value, slope }"],
  [{ boundary: { u: { y: "periodic" } } }, 'no axis "y"'],
  [{ boundary: { u: [{ value: 0 }, "periodic"] } }, "boundary.u[1] must be"],
  [{ boundary: { u: { value: "sin(q)" } } }, 'boundary.u.value, line 1, column 5: Unknown name "q"'],
  [{ space: { x: { from: 1, to: 0, cells: 4 } } }, "must run upwards"],
  [{ space: { x: { from: 0, to: 1, cells: 2.5 } } }, "cells must be"],
  [{ space: cube(1e4, 1e4) }, "limit: "],
  [{ space: undefined }, "boundary needs a space"],
  [{ equations: "u_t = u_y" }, "no axis y"],
  [{ equations: "u_t = u_xxxx" }, "up to the second"],
  [{ equations: "u_t = laplacian(u^2)" }, "Name an expression as a helper"],
  [{ equations: "u_t = 1; x = 2" }, "axis of the space"],
])("%j is refused", async (changes, message) => {
  const spec = {
    equations: "u_t = u_xx",
    space: cube(9),
    boundary: { u: "periodic" },
    initial: { u: 0 },
    span: [0, 1],
  };
  expect(await refusal(() => defineProblem({ ...spec, ...changes }))).toContain(message);
});

test.each([3, 40])("a list with a number for each of %i × 4 cells is a field, flat or not", (cells) => {
  const rows = Array.from({ length: cells }, (_, i) => [0, 1, 2, 3].map((j) => i / 10 + j));
  for (const c of [rows, Float64Array.from(rows.flat())]) {
    const { final } = solveSync(field("u_t = c", cube(cells, 4), {}, { u: "2*c" }, 1, { parameters: { c } }));
    expect(
      gap(
        final,
        rows.flat().map((rate) => 3 * rate),
      ),
    ).toBeLessThan(1e-12);
  }
});

test.each([
  ["cpu", 200, 5],
  ["gpu", 40, 4],
])("a sweep on the %s varies the start of a whole field", async (backend, cells, digits) => {
  const problem = field("u_t = D*laplacian(u)", cube(cells, cells), { u: "periodic" }, { u: "a*sin(2*pi*x)" }, 1, {
    parameters: { a: 1, D: 1e-3 },
  });
  const { final } = await sweep(problem, { backend, vary: { a: [1, 3], D: [1e-3, 0] } });
  const fading = Math.exp(-1e-3 * (2 * cells * Math.sin(Math.PI / cells)) ** 2);
  const start = Math.sin((2 * Math.PI * 7.5) / cells);
  expect([...final[7 * cells + 3]]).toEqual(
    [fading, 1, 3 * fading, 3].map((size) => expect.closeTo(size * start, digits)),
  );
});

describe("on the gpu", () => {
  test.each(["an epidemic in 16 age groups", "drift and diffusion in a periodic cube"])(
    "%s, as a sweep",
    async (name) => {
      const { spec } = arrayCases[name];
      const problem = defineProblem({ ...spec, parameters: { ...spec.parameters, copy: 0 } });
      const runs = await sweep(problem, { backend: "gpu", vary: { copy: [0, 1, 2] } });
      expect(runs.stats.kernel).toBe(true);
      expect(
        gap(
          runs.final.map((row) => row[2]),
          solveSync(problem).final,
        ),
      ).toBeLessThan(1e-3);
    },
  );

  test("one solve, with saved times and an event", async () => {
    const problem = brusselator(cube(40, 30), 1, { events: [{ at: [0.5], then: "u += sum(v for x, y)/1e4" }] });
    const saveAt = [0.25, 1];
    const [solution, exact] = [await solve(problem, { backend: "gpu", saveAt }), solveSync(problem, { saveAt })];
    for (const t of saveAt) expect(gap(solution.at(t), exact.at(t))).toBeLessThan(1e-4);
    expect([solution.stats.backend, solution.stats.factorisations, solution.events.length]).toEqual(["gpu", 0, 1]);
  });

  test("each run of a sweep has its own steps, and a failed one spares the rest", async () => {
    const problem = field("u_t = D*u_xx + sqrt(D)", cube(70), { u: { value: 0 } }, { u: 0 }, 0.2, {
      parameters: { D: 1 },
    });
    const [onGpu, onCpu] = await Promise.all(
      ["gpu", "cpu"].map((backend) => sweep(problem, { backend, vary: { D: [0.01, -1, 0.3] } })),
    );
    expect(onGpu.failures.map(({ index, code }) => [index, code])).toEqual([[1, "non-finite"]]);
    for (const run of [0, 2]) expect(onGpu.final[20][run]).toBeCloseTo(onCpu.final[20][run], 5);
  });

  test("a sum over a hundred thousand elements goes through all the threads", async () => {
    const equations = "i in 0..99999; u[i]' = 0; s' = sum(u[(i + 1) % 100000]*(i < 50000) for i)";
    const { get } = await solve(defineProblem({ equations, initial: { u: "i % 3", s: 0 }, span: [0, 1] }), {
      backend: "gpu",
      saveAt: [],
      firstStep: 1,
    });
    expect(get("s") / 50_001).toBeCloseTo(1, 4);
  });

  test("the linearised multiplier is refused by name", async () => {
    const options = { backend: "gpu", method: adaptiveIvim({ multiplier: "linearised" }) };
    expect(await refusal(() => solve(brusselator(cube(70)), options))).toContain("no linear solvers");
  });
});
