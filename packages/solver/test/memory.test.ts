import { defineProblem, ivim, homotopy, rungeKutta, simulate, solve, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { failureOf, gap, refusal, text, tight } from "./support/helpers.ts";

const { cos, exp, E, log2, sin } = Math;

/** y' = -y(t - tau), from y = 1, by the method of steps. */
function lagged(t, tau = 1) {
  let [total, factorial] = [1, 1];
  for (let k = 1; (k - 1) * tau < t; k++) total += (-(t - (k - 1) * tau)) ** k / (factorial *= k);
  return total;
}

const cases = {
  "a constant delay": ["y' = -y(t - tau)", { y: 1 }, [0, 5], { parameters: { tau: 1 } }, [lagged(5)]],
  "two delays": ["x' = -x(t - 1); y' = -y(t - 0.7)", { x: 1, y: 1 }, [0, 4], {}, [lagged(4), lagged(4, 0.7)]],
  "a delay far shorter than a step": [
    "y' = -exp(-0.001)*y(t - 0.001)",
    { y: 1 },
    [0, 3],
    { history: { y: "exp(-t)" } },
    [exp(-3)],
  ],
  "no delay at all": ["y' = -y(t - tau)", { y: 1 }, [0, 2], { parameters: { tau: 0 } }, [exp(-2)]],
  "the pantograph equation": ["y' = y/2 + exp(t/2)*y(t/2)/2", { y: 1 }, [0, 2], {}, [exp(2)]],
  "a delay that vanishes on the way": [
    "y' = cos(t) + y(t - sin(t)^2) - sin(t - sin(t)^2)",
    { y: 0 },
    [0, 7],
    {},
    [sin(7)],
  ],
  "a delay that follows the state": ["y' = y*y(log(y))/t", { y: 1 }, [1, 6], {}, [exp(6 / E)]],
  "a stiff delay": [
    "y' = -1e6*(y - cos(t)) - sin(t) + y(t - 1) - cos(t - 1)",
    { y: 1 },
    [0, 20],
    { history: { y: "cos(t)" } },
    [cos(20)],
  ],
  "a history that the start does not continue": ["y' = y(t - 1)", { y: 1 }, [0, 2.5], { history: { y: 0 } }, [2.625]],
  "a delayed helper": ["w = 2*y; y' = -w(t - 1)/2", { y: 1 }, [0, 5], {}, [lagged(5)]],
  "a delayed rate of a second-order equation": [
    "x'' = x'(t - pi/2)*0 + x(t - pi)",
    { x: 0, "x'": 1 },
    [0, 6],
    { history: { x: "sin(t)" } },
    [sin(6), cos(6)],
  ],
  "a ring of delays": ["i in 0..2; y[i]' = -y[(i + 1) % 3](t - 1)", { y: 1 }, [0, 5], {}, Array(3).fill(lagged(5))],
  "an integral of the past": ["y' = 1 - integral(y(s), s)", { y: 0 }, [0, 10], {}, [sin(10)]],
  "a fading kernel": ["y' = 1 - integral(exp(-(t - s))*y(s), s) + t - 1 + exp(-t)", { y: 0 }, [0, 800], {}, [800]],
  "a kernel that swings": ["y' = cos(t) - t*sin(t)/2 + integral(cos(t - s)*y(s), s)", { y: 0 }, [0, 3], {}, [sin(3)]],
  "a convolution": ["y' = integral(y(s)/(1 + t - s), s) - log(1 + t)", { y: 1 }, [0, 3], {}, [1]],
  "a general kernel": [
    "y' = integral(exp(-t*s)*y(s)^2, s) - (1 - exp(-t*(t + 2)))/(t + 2) - exp(-t)",
    { y: 1 },
    [0, 3],
    {},
    [exp(-3)],
  ],
  "Abel's kernel": ["y' = 1 + 4/3*t^1.5 - integral(y(s)/sqrt(t - s), s)", { y: 0 }, [0, 2], {}, [2]],
  "a logarithmic kernel": ["y' = integral(log(t - s)*y(s), s) - (t > 0 ? t*log(t) - t : 0)", { y: 1 }, [0, 2], {}, [1]],
  "an array of integrals": ["i in 1..2; y[i]' = i - i^2*integral(y[i](s), s)", { y: 0 }, [0, 3], {}, [sin(3), sin(6)]],
  "Bagley and Torvik's equation": [
    "y'' = 8*(t <= 1) - D^1.5 y - y",
    { y: 0, "y'": 0 },
    [0, 5],
    {},
    [-0.4556413405384099],
  ],
  "a half derivative on the right": ["y' = 2*t + 8/3*t^1.5/sqrt(pi) - D^0.5 y", { y: 1 }, [0, 2], {}, [5]],
  "q-fractional relaxation": ["D^0.6 y = -y", { y: 1 }, [0, 1], { q: 0.5 }, [0.44125222523661]],
  "a q-derivative of order 1": ["D^1 y = 1.5*t", { y: 0 }, [0, 2], { q: 0.5 }, [4]],
};
const problemOf = (name) => text(...cases[name].slice(0, 4));
const gapOf = (name, final) => gap(final.slice(0, cases[name][4].length), cases[name][4]);

describe.each(Object.keys(cases))("%s", (name) => {
  test("is solved", async () => {
    const solution = await solve(problemOf(name), tight(1e-9));
    expect(gapOf(name, solution.final)).toBeLessThan(2e-7);
    expect([solution.y.length, solution.final.length]).toEqual([solution.names.length, problemOf(name).size]);
  });

  test("is swept", async () => {
    const [equations, initial, span, rest] = cases[name];
    const problem = text(`${equations}; spare = c`, initial, span, {
      ...rest,
      parameters: { ...rest.parameters, c: 0 },
    });
    const runs = await sweep(problem, { vary: { c: [1, 2, 3] }, ...tight(1e-9) });
    expect(runs.failures).toEqual([]);
    expect(
      gapOf(
        name,
        Array.from(runs.final, (column) => column[2]),
      ),
    ).toBeLessThan(2e-7);
  });
});

test("on the gpu, delays and separable integrals are swept", async () => {
  const taus = [0.3, 1, 1.7];
  const runs = await sweep(problemOf("a constant delay"), { vary: { tau: taus }, backend: "gpu" });
  expect(
    gap(
      runs.final[0],
      taus.map((tau) => lagged(5, tau)),
    ),
  ).toBeLessThan(1e-3);
  const swings = text("y' = w - w^2*integral(y(s), s)", { y: 0 }, [0, 3], { parameters: { w: 1 } });
  const { final } = await sweep(swings, { vary: { w: [1, 2] }, backend: "gpu" });
  expect(gap(final[0], [sin(3), sin(6)])).toBeLessThan(1e-3);
  expect(await refusal(() => sweep(problemOf("Abel's kernel"), { vary: { y: [0, 1] }, backend: "gpu" }))).toMatch(
    /^unsupported.*integral/,
  );
});

describe("delays", () => {
  test("steps end at the kinks, and can be far longer than the delay", () => {
    expect([...solveSync(problemOf("a constant delay")).t]).toEqual(expect.arrayContaining([1, 2, 3]));
    expect(solveSync(problemOf("a delay far shorter than a step")).stats.steps).toBeLessThan(100);
  });

  test("the error follows the tolerance, between steps too", () => {
    const times = Array.from({ length: 60 }, (_, k) => k / 10);
    for (const rtol of [1e-4, 1e-7, 1e-10]) {
      const { at } = solveSync(problemOf("a constant delay"), {
        ...tight(rtol),
        span: [0, 6],
        parameters: { tau: 0.45 },
      });
      expect(
        gap(
          times.map((t) => at(t)[0]),
          times.map((t) => lagged(t, 0.45)),
        ),
      ).toBeLessThan(5 * rtol);
    }
  });

  test("a dose comes back after the delay", () => {
    const problem = text("x' = 0; y' = x(t - 1)", { x: 0, y: 0 }, [0, 4], {
      events: [{ at: [0.5, 2], then: "x += 1" }],
    });
    expect(gap(solveSync(problem).final, [2, 3.5])).toBeLessThan(1e-9);
  });

  test("an event can look into the past, and so can get and outputs", () => {
    const problem = text("y' = -y(t - 1)", { y: 1 }, [0, 5], { events: [{ when: "y(t - 0.5) < 0", terminal: true }] });
    const solution = solveSync(problem, { outputs: { before: "y(t - 1)" }, saveAt: [0, 1.25] });
    expect(solution.events[0].t).toBeCloseTo(1.5, 8);
    expect(gap(solution.outputs.before.slice(0, 2), [1, 0.75])).toBeLessThan(1e-8);
    expect(solveSync(problem).get("y(t - 1)", 1.25)).toBeCloseTo(0.75, 8);
  });

  test.each([{}, { then: "y += 1" }])("an event sees a delayed jump, which falls between two steps: %j", (own) => {
    const events = [
      { at: [0.5], then: "x = 1" },
      { when: "late > 0.5", ...own },
    ];
    const solution = solveSync(text("x' = 0; y' = 0; late = x(t - 1)", { x: 0, y: 0 }, [0, 3], { events }));
    expect(
      gap(
        solution.events.map(({ t }) => t),
        [0.5, 1.5],
      ),
    ).toBeLessThan(1e-12);
  });

  test("a run outlasts the room for its history", () => {
    const problem = text("y' = y(t - pi/2)*-1", { y: 0 }, [0, 400], { history: { y: "sin(t)" } });
    const { final, stats } = solveSync(problem, { maxStep: 5e-4, saveAt: [400] });
    expect(stats.steps).toBeGreaterThan(2 ** 19);
    expect(final[0]).toBeCloseTo(sin(400), 5);
  });

  test("a simulation keeps its past through changes", () => {
    const running = simulate(text("x' = 0; y' = x(t - 1) + 0*integral(x(s), s)", { x: 0, y: 0 }, [0, 1]));
    running.advance(2);
    running.set({ x: 3 });
    running.advance(5);
    expect(running.get("y")).toBeCloseTo(6, 8);
  });

  test("a Runge–Kutta pair takes them too", () => {
    expect(
      gapOf("a constant delay", solveSync(problemOf("a constant delay"), { method: rungeKutta() }).final),
    ).toBeLessThan(1e-6);
  });

  test("a value from the future is an error, with the solution so far", async () => {
    expect(await refusal(() => text("y' = y(t + 1)", { y: 1 }, [0, 1]))).toMatch(/future/);
    const { message, partial } = await failureOf(() => solveSync(text("y' = -y(t^2)", { y: 1 }, [0, 2])));
    expect(message).toMatch(/future/);
    expect(partial.t.at(-1)).toBeGreaterThan(0.9);
  });
});

describe("ivim() on its grid", () => {
  test.each(["a constant delay", "the pantograph equation", "an integral of the past", "a general kernel"])(
    "is of second order on %s",
    (name) => {
      const errors = [101, 201].map((nodes) =>
        gapOf(name, solveSync(problemOf(name), { method: ivim({ nodes }) }).final),
      );
      expect(log2(errors[0] / errors[1])).toBeCloseTo(2, 0.5);
    },
  );

  test("takes a singular kernel", () => {
    expect(
      gapOf("Abel's kernel", solveSync(problemOf("Abel's kernel"), { method: ivim({ nodes: 101 }) }).final),
    ).toBeLessThan(1e-3);
  });

  test("sums a general kernel on the gpu", async () => {
    const { final } = await solve(problemOf("a general kernel"), { method: ivim({ nodes: 201 }), backend: "gpu" });
    expect(gapOf("a general kernel", final)).toBeLessThan(1e-3);
  });
});

test("a q-fractional solution has values between its nodes", () => {
  expect(solveSync(problemOf("a q-derivative of order 1")).at(1.3)[0]).toBeCloseTo(1.69, 7);
});

test.each([
  [() => text("y' = y'(t - 1)", { y: 1 }, [0, 1]), /y'/],
  [() => text("y' = -y", { y: 1 }, [0, 1], { history: { y: 0 } }), /history is for/],
  [() => text("y' = -y(t - 1)", { y: 1 }, [0, 1], { history: { z: 0 } }), /"z"/],
  [() => text("y' = -y(t - 1)", { y: 1 }, [0, 1], { history: { y: "y" } }), /not on variables/],
  [() => text("y' = integral(integral(y(r), r)/(1 + t*s), s)", { y: 1 }, [0, 1]), /integral/],
  [() => text("y' = D^1.5 y", { y: 1 }, [0, 1]), /lower order/],
  [() => solveSync(text("y' = -y(t - 1)", { y: 1 }, [1, 0])), /forwards/],
  [() => solveSync(text("y' = integral(y(s)/(t - s), s)", { y: 1 }, [0, 1])), /singular/],
  [() => solveSync(problemOf("a constant delay"), { method: homotopy() }), /homotopy cannot/],
  [() => defineProblem({ equations: "D^0.5 y = -y", initial: { y: 1 }, span: [0, 1], q: 1 }), /q/],
])("what cannot be solved is refused by name: %#", async (call, words) => {
  expect(await refusal(call)).toMatch(words);
});

test("a field with as many delayed values as the limit allows follows its mode", () => {
  const cells = 2000;
  const problem = defineProblem({
    equations: "u_t = 1e-3*u_xx - u(t - 1)",
    space: { x: { from: 0, to: 1, cells } },
    boundary: { u: { slope: 0 } },
    initial: { u: "cos(pi*x)" },
    span: [0, 2],
  });
  const rate = 1e-3 * (2 * cells * Math.sin(Math.PI / cells / 2)) ** 2;
  const mode = defineProblem({ equations: `u' = -${rate}*u - u(t - 1)`, initial: { u: 1 }, span: [0, 2] });
  const [{ final }, [amplitude]] = [solveSync(problem, { saveAt: [] }), solveSync(mode, { rtol: 1e-10 }).final];
  for (const cell of [0, 700, 1999])
    expect(final[cell]).toBeCloseTo(amplitude * Math.cos((Math.PI * (cell + 0.5)) / cells), 5);
});
