import fc from "fast-check";
import { chebyshev, cubicSpline, defineProblem, hat, ivim, radau, solve, solveSync } from "ivim";
import { describe, expect, test } from "vitest";
import { distance, errorOf, fifthRoot, riccati, scalar, secondOrder } from "./grid-examples.ts";

const run = (problem, options, more) => solveSync(problem, { method: ivim(options), ...more });
const runExample = (example, options) => run(example.problem, { ...example.options, ...options });
const exampleError = (example, options) => errorOf(runExample(example, options), example.exact);

describe("the paper's examples", () => {
  test.each([
    [riccati, 41, 1, "omit", [3.1028303471770364]],
    [riccati, 41, 3, "include", [2.235741455082111]],
    [riccati, 257, 10, "omit", [1.6864984304897477]],
    [riccati, 4000, 40, "include", [1.689498421819393]],
    [fifthRoot, 33, 10, "omit", [0.031081156434115693]],
    [fifthRoot, 1000, 40, "omit", [0.03799784012349971]],
    [secondOrder, 20, 5, "omit", [0.509583254915604, 0.9441737500116537]],
    [secondOrder, 1000, 15, "omit", [0.50250583621375, 0.9292640816794004]],
  ])("reference value %#", (example, nodes, iterations, leftEndpoint, expected) => {
    const { final } = runExample(example, { nodes, iterations, leftEndpoint });
    expected.forEach((value, j) => expect(final[j]).toBeCloseTo(value, 11));
  });

  test("the errors are those that the manual states", () => {
    const stated = (example, options) => exampleError(example, options).toPrecision(2);
    expect(stated(riccati, { nodes: 4000, iterations: 40 })).toBe("3.0e-8");
    expect(stated(riccati, { nodes: 4000, iterations: 40, leftEndpoint: "omit" })).toBe("0.00025");
    expect(stated(fifthRoot, { nodes: 4000, iterations: 40 })).toBe("0.00023");
    const third = runExample(secondOrder, { nodes: 1000, iterations: 15 });
    expect(errorOf(third, (t) => [t - Math.sin(t)]).toPrecision(2)).toBe("8.2e-7");
  });

  test.each([
    ["include", 2],
    ["omit", 1],
  ])("with leftEndpoint %s the order is %i", (leftEndpoint, order) => {
    const [coarse, fine] = [501, 1001].map((nodes) => exampleError(riccati, { nodes, leftEndpoint }));
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 1);
  });

  test("example 2 stays at zero without a guess", () => {
    expect(run(fifthRoot.problem, {}).final[0]).toBe(0);
  });

  test("a high Chebyshev degree gives the classical iterates", () => {
    const iterate = (iterations) => runExample(riccati, { nodes: 33, basis: chebyshev(), iterations });
    const second = (t) =>
      (3 / 8) * Math.expm1(2 * t) + (t / 2) * Math.exp(2 * t) - (Math.exp(2 * t) * Math.expm1(2 * t)) / 8;
    expect(errorOf(iterate(1), (t) => [Math.expm1(2 * t) / 2])).toBeLessThan(1e-12);
    expect(errorOf(iterate(2), (t) => [second(t)])).toBeLessThan(1e-12);
    expect(iterate(2).at(0.37)[0]).toBeCloseTo(second(0.37), 12);
  });
});

describe("multipliers", () => {
  test("the recurrence is the paper's double sum", () => {
    const property = fc.property(
      fc.integer({ min: 2, max: 70 }),
      fc.double({ min: -3, max: 30, noNaN: true }),
      fc.boolean(),
      (nodes, alpha, omit) => {
        const h = 1 / (nodes - 1);
        let u = new Array(nodes).fill(0);
        for (let m = 0; m < 2; m++) {
          const g = u.map((value) => 2 * value - value * value + 1 + alpha * value);
          const mu = (r, i) => (r > i || i === 0 || (omit && r === 0) ? 0 : r === 0 || r === i ? h / 2 : h);
          u = u.map((_, i) => g.reduce((sum, value, r) => sum + mu(r, i) * Math.exp(alpha * h * (r - i)) * value, 0));
        }
        const options = {
          nodes,
          iterations: 2,
          multiplier: { alpha: [alpha] },
          leftEndpoint: omit ? "omit" : "include",
        };
        expect(distance(run(riccati.problem, options), { y: [u] })).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 60 });
  });

  test.each(["include", "omit"])("λ as text agrees with alpha, with leftEndpoint %s", (leftEndpoint) => {
    const options = { nodes: 203, iterations: 6, leftEndpoint };
    for (const [example, lambda] of [
      [riccati, "-exp(-2*(s - t))"],
      [secondOrder, ["-1", "-exp(s - t)"]],
    ]) {
      const asText = runExample(example, { ...options, multiplier: { lambda } });
      expect(distance(asText, runExample(example, options))).toBeLessThan(1e-12);
    }
  });

  test("λ sees the current parameters, and its own s before theirs", () => {
    const problem = scalar("a*u - u^2 + s", 0.5, [1, 2], { a: 2, s: 1 });
    const [asText, asAlpha] = [{ lambda: "-exp(a*(t - s))" }, { alpha: [-3] }].map((multiplier) =>
      run(problem, { nodes: 50, iterations: 3, multiplier }, { parameters: { a: 3 } }),
    );
    expect(distance(asText, asAlpha)).toBeLessThan(1e-12);
  });

  test.each(["-0.5", "-1.3*exp(s - t)", "-0.6 - 0.3*s*t"])("λ = %s, where G is not 0, converges", (lambda) => {
    expect(exampleError(riccati, { nodes: 201, multiplier: { lambda } })).toBeLessThan(1e-4);
    expect(exampleError(riccati, { nodes: 41, basis: chebyshev(), multiplier: { lambda } })).toBeLessThan(1e-12);
  });

  // exp(αt) alone would overflow here.
  test.each([
    [hat(), 200_001, 1e-5],
    [cubicSpline(), 1001, 1e-11],
    [chebyshev(), 25, 1e-12],
    [radau(), 41, 1e-12],
  ])("a large α with $name", (basis, nodes, within) => {
    const problem = scalar("-2000*(u - sin(t)) + cos(t)", 0, [0, 1]);
    const solution = run(problem, { nodes, basis, multiplier: { alpha: [2000] } });
    expect(errorOf(solution, (t) => [Math.sin(t)])).toBeLessThan(within);
    expect(solution.stats.iterations).toBeLessThanOrEqual(12);
  });

  test("a very negative α follows fast growth", () => {
    const options = { nodes: 3, basis: chebyshev(), iterations: 1, multiplier: { alpha: [-200] } };
    expect(run(scalar("200*u", 1, [0, 1]), options).final[0] / Math.exp(200)).toBeCloseTo(1, 11);
  });
});

describe("bases", () => {
  test.each([
    [hat(), 2, 40],
    [cubicSpline(), 4, 256],
    [chebyshev({ degree: 3 }), 4, 48],
    [radau({ degree: 2 }), 3, 64],
    [radau({ degree: 3 }), 5, 48],
  ])("$name keeps its order under a multiplier (%#)", (basis, order, intervals) => {
    for (const alpha of [0, -2]) {
      const [coarse, fine] = [1, 2].map((times) => {
        const { final } = run(riccati.problem, { nodes: times * intervals + 1, basis, multiplier: { alpha: [alpha] } });
        return Math.abs(final[0] - riccati.exact(1)[0]);
      });
      expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.3);
    }
  });

  test.each(["hat", "cubicSpline", "chebyshev", "radau"])("%s takes any count of nodes", (basis) => {
    const line = scalar("u - 2*t + 3", 1, [1, 1.5]);
    for (const nodes of [2, 3, 4, 5, 18, 26, 32, 34, 66, 67, 80, 101, 1000]) {
      const solution = run(line, { nodes, basis });
      expect(solution.t.length).toBe(nodes);
      expect([solution.t[0], solution.t[nodes - 1]]).toEqual([1, 1.5]);
      expect(solution.t.every((t, i) => i === 0 || t > solution.t[i - 1])).toBe(true);
      expect(errorOf(solution, (t) => [2 * t - 1])).toBeLessThan(1e-13);
      expect(solution.at(1.4321)[0]).toBeCloseTo(1.8642, 12);
    }
  });

  test.each([
    ["hat", 1e-4],
    ["cubicSpline", 1e-7],
    ["chebyshev", 1e-13],
    ["radau", 1e-12],
  ])("%s interpolates between the nodes", (basis, within) => {
    const solution = runExample(riccati, { nodes: 150, basis });
    for (let t = 0; t <= 1; t += 0.0173) expect(Math.abs(solution.at(t)[0] - riccati.exact(t)[0])).toBeLessThan(within);
  });
});

describe("problems", () => {
  const logistic = (t) => [1 / (1 + 3 * Math.exp(5 - t))];

  test.each([[[5, 7]], [[5, 3]]])("a span of %j, from a value that is not zero", (span) => {
    for (const multiplier of [undefined, { alpha: [-0.5] }, { lambda: "-0.9*exp((t - s)/2)" }]) {
      const solution = run(scalar("u*(1 - u)", 0.25, span), { nodes: 70, basis: "chebyshev", multiplier });
      const inside = (span[0] + span[1]) / 2 + 0.01;
      expect(solution.y[0][0]).toBe(0.25);
      expect(errorOf(solution, logistic)).toBeLessThan(1e-13);
      expect(solution.at(inside)[0]).toBeCloseTo(logistic(inside)[0], 13);
    }
  });

  test("a plain rhs gives what the text does", () => {
    const spec = { parameters: { k: 3 }, span: [1, 2] };
    const text = defineProblem({ ...spec, equations: "x' = y; y' = -k*sin(x) + t", initial: { x: 1, y: -1 } });
    const rhs = (t, [x, y], dy, { k }) => dy.set([y, -k * Math.sin(x) + t]);
    const plain = defineProblem({ ...spec, rhs, initial: [1, -1] });
    for (const options of [
      { iterations: 7, multiplier: { alpha: [1, -1] }, leftEndpoint: "omit" },
      { iterations: 7, multiplier: { lambda: "-exp((s - t)/k)" }, guess: ["cos(k*t)", 2] },
      { basis: "radau" },
    ]) {
      const [a, b] = [text, plain].map((problem) => run(problem, { nodes: 53, ...options }));
      expect(distance(a, b)).toBeLessThan(1e-13);
    }
  });

  test("omitting the left endpoint passes over an f that is undefined there", () => {
    const { final } = run(scalar("sin(t)/t", 0, [0, 1]), { nodes: 10_001, leftEndpoint: "omit" });
    expect(final[0]).toBeCloseTo(0.946083070367183 - 0.5e-4, 8);
  });

  test("a guess is one for the solution itself, as text, number or function", () => {
    const problem = scalar("u", 2, [0, 1], { c: 2 });
    const once = (guess) => run(problem, { nodes: 21, basis: "chebyshev", iterations: 1, guess });
    for (const guess of ["c*exp(t)", (t) => 2 * Math.exp(t)]) {
      expect(errorOf(once([guess]), (t) => [2 * Math.exp(t)])).toBeLessThan(1e-13);
    }
    for (const guess of [[2], undefined]) expect(errorOf(once(guess), (t) => [2 + 2 * t])).toBeLessThan(1e-13);
  });

  test("a small variable settles as well as a large one", () => {
    const problem = defineProblem({ equations: "x' = 1; y' = -5*y", initial: { x: 1e9, y: 1e-20 }, span: [0, 1] });
    expect(run(problem, { nodes: 40, basis: "chebyshev" }).final[1] * 1e20).toBeCloseTo(Math.exp(-5), 10);
  });

  test("a variable that is only rounding error does not keep iterates from settling", () => {
    const equations = "x' = y; y' = -x; z' = (x + y)^2 - x^2 - 2*x*y - y^2";
    const problem = defineProblem({ equations, initial: { x: 1, y: 0, z: 0 }, span: [0, 10] });
    expect(run(problem, { nodes: 200, basis: "chebyshev" }).final[0]).toBeCloseTo(Math.cos(10), 11);
  });

  test("iterates settle where rounding keeps them moving", () => {
    const problem = defineProblem({ equations: "x'' = -x", initial: { x: 1, "x'": 0 }, span: [0, 20] });
    expect(run(problem, { nodes: 200, basis: "chebyshev" }).final[0]).toBeCloseTo(Math.cos(20), 9);
  });
});

describe("reports", () => {
  test("onIterate gets each iterate, to keep", () => {
    const seen = [];
    const solution = runExample(riccati, { nodes: 41, iterations: 4, onIterate: (iterate) => seen.push(iterate) });
    expect(seen.map(({ iteration }) => iteration)).toEqual([1, 2, 3, 4]);
    seen.forEach((iterate, m) => {
      const alone = runExample(riccati, { nodes: 41, iterations: m + 1 });
      expect(iterate.y).toEqual(alone.y);
      expect(iterate.at(0.31)).toEqual(alone.at(0.31));
      expect(iterate.change).toBe(alone.stats.lastChange);
    });
    expect(solution.stats.lastChange).toBeCloseTo(distance(seen[2], seen[3]), 14);
  });

  test("watching does not change when iterates settle", () => {
    let calls = 0;
    const watched = runExample(riccati, { onIterate: () => calls++ });
    expect(watched.y).toEqual(runExample(riccati, {}).y);
    expect(calls).toBe(watched.stats.iterations);
    expect(watched.stats.lastChange).toBeLessThan(1e-14);
  });

  test("a looser tolerance settles sooner", () => {
    const [loose, tight] = [1e-4, undefined].map((tolerance) => runExample(riccati, { tolerance }));
    expect(loose.stats.iterations).toBeLessThan(tight.stats.iterations);
    expect(distance(loose, tight)).toBeLessThan(1e-4);
  });

  test("the work is counted", () => {
    const plain = defineProblem({ rhs: (t, y, dy) => void (dy[0] = y[0]), initial: [1], span: [0, 1] });
    for (const problem of [riccati.problem, plain]) {
      const { stats } = run(problem, { nodes: 50, iterations: 7 });
      expect(stats).toMatchObject({ method: "ivim", steps: 49, iterations: 7, evaluations: 350 });
    }
  });

  test("an abort gives the part that has converged", async () => {
    const controller = new AbortController();
    const onIterate = ({ iteration }) => iteration === 5 && controller.abort();
    const method = ivim({ ...riccati.options, nodes: 4000, onIterate });
    const error = await solve(riccati.problem, { method, signal: controller.signal }).catch((thrown) => thrown);
    expect(error.code).toBe("aborted");
    expect(error.t).toBeGreaterThan(0.2);
    expect(error.t).toBeLessThan(1);
    expect(errorOf(error.partial, riccati.exact)).toBeLessThan(1e-6);
  });
});
