import { defineProblem, solve, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { gap, tight } from "../../solver/test/support/helpers.ts";
import { miss, mittagLeffler, ORDERS, scalar } from "./fractional-exact.ts";

const forced = defineProblem({
  equations: "D^a y = (t > 2) - rate*y",
  initial: { y: 1, "y'": 0 },
  span: [1, 4],
  parameters: { a: 0.5, rate: 1 },
});
const rates = [1, 1000];
const forcedAt = (a, rate, t) =>
  mittagLeffler(a, rate * (t - 1) ** a) + (1 - mittagLeffler(a, rate * Math.max(t - 2, 0) ** a)) / rate;

const mixed = defineProblem({
  equations: "D^a x = 1 - x*y; D^0.8 y = x - y^3; z' = x - z",
  initial: { x: 1.2, "x'": 0, y: 2.8, z: 0 },
  span: [0, 2],
  parameters: { a: 0.5 },
});

describe.each([
  ["cpu", "f64", 1e-10],
  ["gpu", "df64", 1e-10],
  ["gpu", "f32", 1e-5],
])("on the %s in %s", (backend, precision, tolerance) => {
  const options = { backend, precision, ...tight(tolerance) };

  test("the order varies across 1, with a late start, a step and a stiff rate", async () => {
    const runs = await sweep(forced, { ...options, vary: { a: ORDERS, rate: rates } });
    expect(runs.failures).toEqual([]);
    const exact = ORDERS.flatMap((a) => rates.map((rate) => forcedAt(a, rate, 4)));
    exact.forEach((want, run) => expect(miss(runs.final[0][run], want, tolerance)).toBeLessThan(3));
  }, 240_000);

  // df64 shaders take long to compile on a software adapter, and the test above covers them.
  if (precision === "df64") return;
  test("a mixed system agrees with single solves", async () => {
    const orders = [0.3, 0.7, 1, 1.2];
    const runs = await sweep(mixed, { ...options, vary: { a: orders } });
    orders.forEach((a, run) => {
      const { final } = solveSync(mixed, { ...tight(1e-12), parameters: { a } });
      expect(
        gap(
          runs.final.map((values) => values[run]),
          final,
        ),
      ).toBeLessThan(3 * tolerance);
    });
  });
});

test("a single solve on the GPU in f32 starts from 0 with a small order", async () => {
  const solution = await solve(scalar("D^a y = -y", 1, [0, 100]), { backend: "gpu", parameters: { a: 0.05 } });
  for (const t of [0.01, 100]) expect(miss(solution.at(t)[0], mittagLeffler(0.05, t ** 0.05), 1e-5)).toBeLessThan(1);
});
