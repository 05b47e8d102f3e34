import { defineProblem, ivim } from "ivim";
import { expect, test } from "vitest";
import { solverWith, type Supply } from "../src/solver.ts";

const decay = { equations: "y' = -y", initial: { y: 1 }, span: [0, 1] };

test.each([
  ["an ordinary problem", {}, {}, false],
  ["a stiff one", { equations: "y' = -1e6*(y - exp(-t)) - exp(-t)" }, {}, false],
  ["an event", { events: [{ when: "y < 0.5" }] }, {}, true],
  ["a surface", { equations: "y' = -y*(y > 0)" }, {}, true],
  ["a floor", { nonNegative: ["y"] }, {}, true],
  ["a reduction", {}, { reduce: { top: { max: "y" } } }, true],
  ["a method by name", {}, { method: "rungeKutta" }, true],
  ["a grid method", {}, { method: ivim({ nodes: 1001 }) }, true],
])("a solver with no extras loads them if it must, for %s", async (_, spec, options, loads) => {
  const supply: Supply = {};
  const { final } = await solverWith(supply).solve(defineProblem({ ...decay, ...spec }), options);
  expect([final[0], supply.extras !== undefined]).toEqual([expect.closeTo(Math.exp(-1), 5), loads]);
});
