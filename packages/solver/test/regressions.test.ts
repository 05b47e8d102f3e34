import { adaptiveIvim, defineProblem, ivim, linspace, rungeKutta, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { listOf, ring } from "./support/copies.ts";
import { failureOf, gap, text } from "./support/helpers.ts";

describe("a solve and a sweep", () => {
  test("both get through 200 resets in 1,000 steps", async () => {
    const sawtooth = text("y' = 1", { y: 0 }, [0, 200.5], { events: [{ when: "y - 1", then: "y = 0" }] });
    const solution = solveSync(sawtooth, { maxSteps: 1000 });
    const runs = await sweep(sawtooth, { maxSteps: 1000, vary: { y: [0] } });
    expect([solution.events.length, runs.failures]).toEqual([200, []]);
    expect(gap([solution.final[0], runs.final[0][0]], [0.5, 0.5])).toBeLessThan(1e-10);
  });

  test("both fail where a recording event turns NaN", async () => {
    const draining = text("y' = -1", { y: 1 }, [0, 2], { events: [{ when: "sqrt(y) - 0.5" }] });
    const { code, t, partial } = await failureOf(() => solveSync(draining));
    const { failures } = await sweep(draining, { vary: { y: [1, 3] } });
    expect([code, t]).toEqual(["non-finite", expect.closeTo(1, 6)]);
    expect(partial.events.map((event) => event.t)).toEqual([expect.closeTo(0.75, 10)]);
    expect(failures).toEqual([{ index: 0, code: "non-finite", t: expect.closeTo(1, 6) }]);
  });

  test.each([1, 1e5])("both blame the NaN that they close in on, at a rate of %d", async (k) => {
    const parameters = { k, deadline: 1 };
    const problem = text("y' = -k*(y - cos(t)); z' = sqrt(deadline - t)", { y: 1, z: 0 }, [0, 4], { parameters });
    const deadlines = [...linspace(0.5, 3.5, 200)];
    const solves = deadlines.map((deadline) => failureOf(() => solveSync(problem, { parameters: { deadline } })));
    const { failures } = await sweep(problem, { vary: { deadline: deadlines }, threads: 1 });
    for (const ends of [await Promise.all(solves), failures])
      expect(ends.map(({ code, t }) => [code, t])).toEqual(deadlines.map((t) => ["non-finite", expect.closeTo(t, 12)]));
  });

  test.each([6, 70])("both ignore a band on text of %d variables", async (size) => {
    const { text: spec, at } = ring(size, { rate: 1e4, span: [0, 1] });
    const [without, narrow] = await Promise.all(
      [spec, { ...spec, band: { lower: 0, upper: 0 } }].map(async (each) => {
        const problem = defineProblem(each);
        const { final, stats } = solveSync(problem);
        return { final, stats, runs: await sweep(problem, { vary: { rate: [1e4] } }) };
      }),
    );
    expect(narrow).toEqual(without);
    expect(narrow.stats.jacobians).toBeGreaterThan(0);
    expect(gap(narrow.final, at(1))).toBeLessThan(1e-5);
  });
});

describe("stats.kernel", () => {
  const stiff = ring(40, { rate: 1e4, span: [0, 1] });
  const problem = defineProblem(stiff.text);

  /** The default method, with a second scheme that is plain code and counts its solves. */
  function halfPlain() {
    const [usual, calls] = [adaptiveIvim(), { steppers: 0 }];
    const schemes = (setting) => {
      const [first, second] = usual.schemes(setting);
      const stepper = (system) => (calls.steppers++, second.stepper(system));
      return [first, { errorOrder: second.errorOrder, degree: second.degree, stepper }];
    };
    return { method: { ...usual, schemes }, calls };
  }

  test("is true for a stiff sweep of 40 variables, which takes a stiff scheme's steps", async () => {
    const { stats, final } = await sweep(problem, { vary: { rate: listOf(16, () => 1e4) }, threads: 2 });
    // Solves one after another never leave this thread.
    expect(stats).toMatchObject({ kernel: true, threads: 2 });
    expect(stats.steps / 16).toBeLessThan(50);
    expect(
      gap(
        final.map((column) => column[1]),
        stiff.at(1),
      ),
    ).toBeLessThan(1e-5);
  });

  test("is false once a run hands over to a scheme that has no kernel", async () => {
    const { method, calls } = halfPlain();
    const mild = await sweep(problem, { method, vary: { rate: [0.1, 0.2] } });
    expect([mild.stats.kernel, calls.steppers]).toEqual([true, 0]);
    const { stats, final } = await sweep(problem, { method, vary: { rate: [0.1, 1e4] } });
    expect([stats.kernel, calls.steppers]).toEqual([false, 1]);
    expect(
      gap(
        final.map((column) => column[1]),
        stiff.at(1),
      ),
    ).toBeLessThan(1e-5);
  });
});

describe("a stiff ring of 1,000 variables changes scheme", () => {
  const { text: spec, plain, sparsity, at } = ring(1000, { span: [0, 0.002] });
  test.each([
    ["as text", spec],
    ["as a function", plain],
    ["as a function with its sparsity", { ...plain, sparsity }],
  ])("%s", (_, each) => {
    const { stats, final } = solveSync(defineProblem(each));
    expect(stats.switches).toBe(1);
    expect(stats.steps).toBeLessThan(100);
    expect(gap(final, at(0.002))).toBeLessThan(2e-6);
  });
});

describe("an rhs that stops filling an entry of dy is refused", () => {
  const forgetful = (size) =>
    defineProblem({
      rhs(t, y, dy, p) {
        for (let i = 0; i < size; i++) if (i !== 1 || t < 0.5) dy[i] = -p.k * y[i];
      },
      parameters: { k: 1 },
      initial: listOf(size, () => 1),
      span: [0, 1],
    });
  test.each([
    ["in a solve", () => solveSync(forgetful(2))],
    ["on a grid", () => solveSync(forgetful(2), { method: ivim({ nodes: 50 }) })],
    ["in a large model", () => solveSync(forgetful(300))],
    ["in a stiff one", () => solveSync(forgetful(60), { parameters: { k: 1e6 } })],
    ["in a sweep", () => sweep(forgetful(2), { vary: { k: [1, 2] } })],
  ])("%s", async (_, call) => {
    const { code, message } = await failureOf(call);
    expect([code, message]).toEqual([
      "invalid-input",
      expect.stringMatching(/did not set dy\[1\] at t = (0\.[5-9]|1)/),
    ]);
  });
});

describe.each([1e-4, 1e-6, 1e-9])("at a tolerance of %d", (rtol) => {
  test.each([-0.1, 0.1])("dopri5 integrates t^%d from the start, and from a breakpoint", (power) => {
    const options = { method: rungeKutta("dopri5"), rtol, atol: 1e-3 * rtol };
    const fromStart = text(`y' = t^(${power})`, { y: 1 }, [0, 1]);
    const fromBreakpoint = defineProblem({
      rhs: (t, _y, dy) => void (dy[0] = t > 1 ? (t - 1) ** power : 0),
      initial: [1],
      span: [0, 2],
      breakpoints: [1],
    });
    const finals = [fromStart, fromBreakpoint].map((problem) => solveSync(problem, options).final[0]);
    expect(gap(finals, [1 + 1 / (1 + power), 1 + 1 / (1 + power)])).toBeLessThan(3 * rtol);
  });

  test.each([
    ["y' = y*cos(t)", { y: 1 }, (t) => [Math.exp(Math.sin(t))]],
    ["y' = -100*(y - sin(t)) + cos(t)", { y: 0 }, (t) => [Math.sin(t)]],
    ["y' = -y; z' = y - 50*z", { y: 1, z: 0 }, (t) => [Math.exp(-t), (Math.exp(-t) - Math.exp(-50 * t)) / 49]],
  ])("DOP853's dense output keeps within five tolerances on %s", (equations, initial, exact) => {
    const [problem, times] = [text(equations, initial, [0, 10]), linspace(0, 10, 1001)];
    const options = { method: rungeKutta(), rtol, atol: rtol };
    const [dense, saved] = [solveSync(problem, options), solveSync(problem, { ...options, saveAt: times })];
    const wanted = [...times].flatMap(exact);
    expect(
      gap(
        [...times].flatMap((t) => [...dense.at(t)]),
        wanted,
      ),
    ).toBeLessThan(5 * rtol);
    expect(
      gap(
        [...times].flatMap((_, k) => saved.y.map((column) => column[k])),
        wanted,
      ),
    ).toBeLessThan(5 * rtol);
  });
});
