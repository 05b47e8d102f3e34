import { adaptiveIvim, defineProblem, ivim, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { dosed, failureOf, gap, refusal, text, tight, withoutKernels } from "./support/helpers.ts";

const { E, exp, PI, sin } = Math;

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
