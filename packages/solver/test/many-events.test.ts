import { createSolver, defineProblem, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { cpuBackend } from "../../backend-cpu/src/index.ts";
import { listOf } from "./support/copies.ts";
import { failureOf, gap, text, tight } from "./support/helpers.ts";

// More than a few events share their code, in a loop.

/** Events of every kind, in turn: event k is at x = k + 1/2, and a recording one that goes the wrong way never is. */
const KINDS = [{}, { then: "total = total + x" }, { direction: -1 }, { direction: 1, then: "total = 2*total" }];
const ladder = (count) =>
  text("x' = speed; total' = 0", { x: 0, total: 0 }, [0, count], {
    parameters: { speed: 1 },
    events: [
      ...listOf(count, (k) => ({ when: `x - ${k + 0.5}`, ...KINDS[k % 4] })),
      { when: `x > ${count - 0.25}`, terminal: true },
    ],
  });
const totalAfter = (count) =>
  listOf(count, (k) => k).reduce((total, k) => [total, total + k + 0.5, total, 2 * total][k % 4], 0);

test.each([4, 40])("%d events of all kinds each take place at their time", (count) => {
  const { events, final } = solveSync(ladder(count));
  const expected = listOf(count, (k) => k).filter((k) => k % 4 !== 2);
  expect(events.map(({ index }) => index)).toEqual([...expected, count]);
  expect(
    gap(
      events.map(({ t }) => t),
      [...expected.map((k) => k + 0.5), count - 0.25],
    ),
  ).toBeLessThan(1e-12);
  expect(gap(final, [count - 0.25, totalAfter(count)])).toBeLessThan(1e-12);
});

test.each([
  ["cpu", 1e-12],
  ["gpu", 1e-5],
])("and in a sweep on the %s", async (backend, tolerance) => {
  const runs = await sweep(ladder(12), { backend, vary: { speed: [0.5, 1, 2] }, reduce: { top: { max: "x" } } });
  const got = [runs.finalTime, runs.final[1], runs.reduced.top].flatMap((column) => [...column]);
  expect(gap(got, [12, 11.75, 5.875, ...[6, 12, 12].map(totalAfter), 6, 11.75, 11.75])).toBeLessThan(tolerance);
});

describe.each([6, 30])("%d neurons that fire and are reset", (count) => {
  const driveOf = (i) => 1.5 + i / count;
  test.each([
    [
      "text",
      {
        equations: listOf(count, (i) => `v${i}' = ${driveOf(i)} - v${i}`),
        initial: Object.fromEntries(listOf(count, (i) => [`v${i}`, 0])),
        events: listOf(count, (i) => ({ when: `v${i} > 1`, then: `v${i} = 0` })),
      },
    ],
    [
      "functions",
      {
        rhs: (_t, y, dy) => y.forEach((v, i) => (dy[i] = driveOf(i) - v)),
        initial: listOf(count, () => 0),
        events: listOf(count, (i) => ({ when: (_t, y) => y[i] - 1, then: (_t, y) => void (y[i] = 0) })),
      },
    ],
  ])("keep their own periods, as %s", (_, spec) => {
    const { events } = solveSync(defineProblem({ ...spec, span: [0, 3] }), tight(1e-10));
    for (let i = 0; i < count; i++) {
      const period = Math.log(driveOf(i) / (driveOf(i) - 1));
      const times = events.filter(({ index }) => index === i).map(({ t }) => t);
      expect(
        gap(
          times,
          listOf(Math.floor(3 / period), (k) => (k + 1) * period),
        ),
      ).toBeLessThan(1e-8);
    }
  });
});

test.each([{}, { terminal: true }])("one of many events that turns NaN fails the solve: %j", async (kind) => {
  const events = listOf(9, (k) => ({ when: `sqrt(y + ${(k + 4) % 9}) + 1`, ...kind }));
  const { code, t } = await failureOf(() => solveSync(text("y' = -1", { y: 1 }, [0, 5], { events })));
  expect([code, t]).toEqual(["non-finite", expect.closeTo(1, 6)]);
});

test("an event adds little more to a kernel than its own text", () => {
  const [cpu, lengths] = [cpuBackend().connect(), []];
  const lengthOf = (block = []) =>
    block.reduce((total, it) => total + 1 + lengthOf(it.then) + lengthOf(it.otherwise) + lengthOf(it.body), 0);
  const compile = (kernel) => (lengths.push(lengthOf(kernel.step)), cpu.compile(kernel, "f64"));
  const solver = createSolver({
    backend: { kind: "backend", name: "measuring", connect: () => ({ ...cpu, compile }) },
  });
  for (const count of [40, 80]) solver.solveSync(ladder(count));
  expect((lengths[1] - lengths[0]) / 40).toBeLessThan(100);
});

test("hundreds of separate doses add up", () => {
  const events = Array.from({ length: 300 }, (_, k) => ({ at: [k / 300], then: `y += ${k}` }));
  const { final } = solveSync(defineProblem({ equations: "y' = -y", initial: { y: 0 }, span: [0, 1], events }));
  expect(final[0] / events.reduce((total, _, k) => total + k * Math.exp(k / 300 - 1), 0)).toBeCloseTo(1, 6);
});

test("more of them than a kernel can hold are refused, with the way out", () => {
  const events = Array.from({ length: 8000 }, (_, k) => ({ at: [k], then: `y += ${k}` }));
  const problem = defineProblem({ equations: "y' = -y", initial: { y: 0 }, span: [0, 8000], events });
  expect(() => solveSync(problem)).toThrow(/400000 instructions.*one event, with at and values/);
});
