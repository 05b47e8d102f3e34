import fc from "fast-check";
import { adaptiveIvim, defineProblem, ivim, rungeKutta, solveSync } from "ivim";
import { describe, expect, test } from "vitest";
import { ball, failureOf, gap, text, tight } from "./support/helpers.ts";

const timesOf = ({ events }) => events.map(({ t }) => t);
const FALL = Math.sqrt(2 / 9.81);

describe.each([adaptiveIvim(), rungeKutta()])("$name", (method) => {
  const run = (problem, options = {}) => solveSync(problem, { method, ...tight(1e-10), ...options });
  const clock = (span, ...events) => text("y' = 1", { y: span[0] }, span, { events });

  test.each([1e-12, 1, 1e12])("three roots of a cubic, on a time scale of %d", (scale) => {
    const rest = { parameters: { s: scale }, events: [{ when: "y" }] };
    const solution = run(text("y' = (3*(t/s)^2 + 12*t/s - 4)/s", { y: -120 }, [-8 * scale, 4 * scale], rest));
    expect(
      gap(
        timesOf(solution).map((t) => t / scale),
        [-6, -2, 2],
      ),
    ).toBeLessThan(1e-10);
  });

  test("hundreds of roots inside one step are all found, in order and by direction", () => {
    const events = [
      { when: "sin(1000*t)", direction: 1 },
      { when: "sin(1000*y)", direction: -1 },
    ];
    const solution = run(clock([0, 10], ...events));
    const count = Math.floor(1e4 / Math.PI);
    expect(solution.stats.steps).toBeLessThan(40);
    expect(
      gap(
        timesOf(solution),
        Array.from({ length: count }, (_, k) => ((k + 1) * Math.PI) / 1000),
      ),
    ).toBeLessThan(1e-13);
    expect(solution.events.every(({ index }, k) => index === (k + 1) % 2)).toBe(true);
  });

  test("a pair of roots is found however close", () => {
    const property = fc.property(
      fc.double({ min: 0.1, max: 0.9, noNaN: true }),
      fc.integer({ min: 2, max: 10 }),
      (root, digits) => {
        const other = root + 10 ** -digits;
        const solution = run(clock([0, 1], { when: (t) => (t - root) * (t - other) }));
        expect(gap(timesOf(solution), [root, other])).toBeLessThan(1e-14);
      },
    );
    fc.assert(property, { seed: 11, numRuns: 60 });
  });

  test("a zero at the start is no event, and one at the end is", () => {
    expect(timesOf(run(clock([0, 2], { when: "t*(t - 2)" })))).toEqual([2]);
  });

  test("a jump through zero and a kink are located", () => {
    const solution = run(clock([0, 3], { when: "floor(y) - 0.5" }, { when: "abs(y - 2) - 0.25" }));
    expect(gap(timesOf(solution), [1, 1.75, 2.25])).toBeLessThan(1e-13);
  });

  test("a terminal event ends the solution, its dense output and its saves there", () => {
    const problem = text("y' = -y", { y: 1 }, [0, 10], {
      events: [{ when: "y - 0.75" }, { when: "y - 0.5", terminal: true }, { when: "y - 0.499" }],
    });
    const solution = run(problem);
    expect(
      gap([...timesOf(solution), solution.t.at(-1), ...solution.final], [-Math.log(0.75), Math.LN2, Math.LN2, 0.5]),
    ).toBeLessThan(1e-9);
    expect(gap(solution.at(0.69), [Math.exp(-0.69)])).toBeLessThan(1e-9);
    expect(() => solution.at(0.7)).toThrow(/no value/);
    expect([...run(problem, { saveAt: [0.5, 1] }).t]).toEqual([0.5]);
  });

  test("directions follow the solve on a backward span", () => {
    expect(gap(timesOf(run(clock([7, 0.1], { when: "sin(y)", direction: 1 }))), [Math.PI])).toBeLessThan(1e-13);
  });

  test.each([-1, 0])("a ball bounces, with direction %i", (direction) => {
    const solution = run(ball(2, { events: [{ when: "h", direction, then: "v = -e*v" }] }));
    expect(gap(timesOf(solution), [0.4515236409857309, 1.1739614665629003, 1.7519117270246358])).toBeLessThan(1e-12);
    expect(gap(solution.final, [0.2607417283270572, -0.16586913583647211])).toBeLessThan(1e-11);
    expect(
      gap(
        [solution.events[0].y[1], solution.at(FALL - 1e-9)[1], solution.at(FALL + 1e-9)[1]],
        [-1, -1, 0.8].map((v) => v * 9.81 * FALL),
      ),
    ).toBeLessThan(1e-8);
  });

  test("an event that comes at equal gaps is never lost", () => {
    for (const when of ["h", "h < 0"]) {
      const solution = run(ball(100, { events: [{ when, then: "v = -v" }] }), tight(1e-6));
      expect(solution.events.length).toBe(Math.floor((100 / FALL + 1) / 2));
    }
    const counter = text("x' = 0", { x: 0 }, [0, 300.5], { events: [{ when: "sin(pi*t)", then: "x = x + 1" }] });
    expect(run(counter).final[0]).toBe(300);
  });

  test.each([
    ["t % 24 == 0", [24, 48, 72]],
    ["t % 24", [24, 48, 72]],
    ["mod(t + 1, 32) = 12", [11, 43, 75]],
    ["t % 1 == 0.5 ", Array.from({ length: 80 }, (_, k) => k + 0.5)],
    ["t % 24 < 0.001", [24, 48, 72]],
    ["(5 < t < 5.001) ? 1 : -1", [5, 5.001]],
    ["floor(t) > 2", [3]],
  ])("doses are given when %s", (when, times) => {
    const solution = run(text("x' = -x", { x: 0 }, [0, 80], { events: [{ when, then: "x = x + 1" }] }));
    expect(gap(timesOf(solution), times)).toBeLessThan(1e-12);
  });

  test("a strict inequality fires when it becomes true, after resting on equality", () => {
    const problem = text("x' = t > 1", { x: 0 }, [0, 3], { events: [{ when: "x > 0", terminal: true }] });
    expect(gap(timesOf(run(problem)), [1])).toBeLessThan(1e-12);
  });

  test("a clamp that must act again at once is loud", async () => {
    const problem = text("x' = -1", { x: 1 }, [0, 3], { events: [{ when: "x < 0", then: "x = 0" }] });
    const error = await failureOf(() => run(problem));
    expect([error.code, error.t]).toEqual(["step-too-small", expect.closeTo(1, 9)]);
  });

  test("a burst after a long wait is no pile-up, and a note at a terminal event is kept", () => {
    const burst = text("x' = (t > 1e4)*1e3*(t - 9999)", { x: 0 }, [0, 1e4 + 0.1], {
      events: [{ when: "x > 1", then: "x = 0" }],
    });
    expect(run(burst).events.length).toBeGreaterThanOrEqual(104);
    expect(run(clock([0, 1], { when: "y = 0.5", terminal: true }, { when: "t = 0.5" })).events.length).toBe(2);
  });

  test("functions serve as events and assignments", () => {
    const events = [{ when: (_t, y) => y[0] - 1, then: (_t, y, p) => void (y[0] = p.reset) }];
    const rhs = (_t, y, dy) => void (dy[0] = 2 - y[0]);
    const solution = run(defineProblem({ rhs, initial: [0], parameters: { reset: 0 }, span: [0, 100], events }));
    expect(
      gap(
        timesOf(solution),
        Array.from({ length: 144 }, (_, k) => (k + 1) * Math.LN2),
      ),
    ).toBeLessThan(1e-8);
  });

  test("an assignment that lets the zero pass fires once, and events at one time all fire", () => {
    const events = [
      { when: "y - 0.3", then: "a = a + 1" },
      { when: "3*y - 0.9", then: "b = b + a" },
    ];
    const solution = run(text("y' = 1; a' = 0; b' = 0", { y: 0, a: 0, b: 0 }, [0, 1], { events }));
    expect([...solution.final.slice(1)]).toEqual([1, 1]);
  });

  test.each([
    [0.001, 0],
    [0.1, 0],
    [0.5, 1],
    [0.8, 0],
    [0.99, 100],
  ])("a ball of restitution %d never falls through a floor at %d", async (e, floor) => {
    const problem = ball(1000, {
      initial: { h: floor + 1, v: 0 },
      events: [{ when: `h - ${floor}`, direction: -1, then: "v = -e*v" }],
    });
    const error = await failureOf(() => run(problem, { parameters: { e } }));
    expect([error.code, error.message]).toEqual(["step-too-small", expect.stringMatching(/pile up/)]);
    expect(error.t / ((FALL * (1 + e)) / (1 - e))).toBeCloseTo(1, 3);
    expect(Math.min(...error.partial.y[0])).toBeGreaterThan(floor - 1e-9);
  });

  test("events that crowd towards a time beyond the span are followed", () => {
    const problem = text("y' = -1/t", { y: 0 }, [1, 1e-12], { events: [{ when: "y - 1", then: "y = 0" }] });
    expect(run(problem).events.length).toBe(27);
  });

  test("too many events, and an event that is NaN, are loud", async () => {
    const many = await failureOf(() => run(clock([0, 1], { when: "y - 1e-6", then: "y = 0" }), { maxSteps: 5000 }));
    expect([many.code, many.partial.stats.steps]).toEqual(["max-steps", 5000]);
    expect(many.message).toContain(`${many.partial.events.length} events`);
    const recorded = await failureOf(() => run(clock([0, 1], { when: "sin(1e6*y)" }), { maxSteps: 5000 }));
    expect([recorded.code, recorded.message]).toEqual(["max-steps", expect.stringMatching(/too many events/)]);
    for (const terminal of [false, true]) {
      const broken = await failureOf(() => run(clock([0, 2], { when: "sqrt(1 - y) + 1", terminal })));
      expect(broken.code).toBe("non-finite");
      expect(broken.t).toBeCloseTo(1, 9);
    }
    expect((await failureOf(() => run(clock([0, 2], { when: "y - 1", then: "y = log(-y)" })))).code).toBe("non-finite");
    expect((await failureOf(() => run(clock([0, 2], { when: (t) => t > 1 })))).message).toMatch(/must return a number/);
  });

  test("an event on a conserved quantity ends, one way or the other", async () => {
    const problem = text("a' = b - a; b' = a - b", { a: 0.3, b: 0.7 }, [0, 5], { events: [{ when: "a + b - 1" }] });
    const outcome = await Promise.resolve()
      .then(() => run(problem, { maxSteps: 5000 }))
      .catch((error) => error.partial);
    expect(gap([outcome.final[0] + outcome.final[1]], [1])).toBeLessThan(1e-12);
  });
});

test("a fixed grid notes events and stops at a terminal one, but cannot assign", async () => {
  const method = ivim({ nodes: 401 });
  const problem = text("y' = -y", { y: 1 }, [0, 2], {
    events: [{ when: "y - 0.75" }, { when: "y - 0.5", terminal: true }],
  });
  const solution = solveSync(problem, { method });
  expect(
    gap([...timesOf(solution), solution.t.at(-1), ...solution.final], [-Math.log(0.75), Math.LN2, Math.LN2, 0.5]),
  ).toBeLessThan(1e-5);
  expect((await failureOf(() => solveSync(ball(2), { method }))).code).toBe("unsupported");
});
