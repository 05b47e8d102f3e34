import { defineProblem, rungeKutta, solveSync, sweep } from "ivim";
import { describe, expect, test } from "vitest";
import { gap, tight } from "./support/helpers.ts";
import { data, timing } from "./support/input-cases.ts";
import { edges, switches } from "./support/switch-cases.ts";

const cases = [timing, data, switches, edges].flatMap((group) => Object.entries(group));

function check(solution, { final, events, values = [], within = 1e-6 }) {
  expect(final ?? values[0]).toBeDefined();
  if (final) expect(gap(solution.final.slice(0, final.length), final)).toBeLessThan(within);
  if (events)
    expect(
      gap(
        solution.events.map(({ t }) => t),
        events,
      ),
    ).toBeLessThan(within);
  for (const [text, t, value] of values) expect(gap([solution.get(text, t)], [value])).toBeLessThan(within);
}

/** The model with so many more variables that its vectors are loops over memory. */
function padded(spec, count) {
  const more = Array.from({ length: count }, (_, k) => `pad${k}' = 0; pad${k}(${spec.span[0]}) = ${k}`);
  return { ...spec, equations: [spec.equations, ...more] };
}

async function sweepsAlike(spec, options, { final }, within) {
  const problem = defineProblem({ ...spec, parameters: { ...spec.parameters, copy: 0 } });
  const runs = await sweep(problem, { ...options, vary: { copy: [0, 1, 2] } });
  expect([runs.failures, runs.stats.kernel]).toEqual([[], true]);
  expect(
    gap(
      runs.final.map((row) => row[2]),
      final,
    ),
  ).toBeLessThan(within);
}

describe.each(cases)("%s", (_, item) => {
  const { spec, options = tight(1e-9), within = 1e-6, isStiff } = item;

  test("in a solve, and in a sweep", async () => {
    const solution = solveSync(defineProblem(spec), options);
    check(solution, item);
    expect(solution.stats.steps).toBeLessThan(item.steps ?? 1000);
    await sweepsAlike(spec, options, solution, within);
  });

  test("in a large model", () =>
    check(
      solveSync(defineProblem(padded(spec, 20)), { ...options, ...(!isStiff && { method: rungeKutta("dopri5") }) }),
      { ...item, within: 10 * within },
    ));
});

// A GPU takes seconds to compile a model, so these stand for the rest, unless IVIM_ALL_ON_GPU is set.
const ON_GPU =
  /period that no|dose record|delays that|flag|friction lets|let go smoothly|spline|table of the state|narrow pulse|runs dry|tiny seed/;

test.each(cases.filter(([name, { f32 = true }]) => f32 && (process.env.IVIM_ALL_ON_GPU || ON_GPU.test(name))))(
  "on the gpu, in f32: %s",
  (_, { spec }) => sweepsAlike(spec, { backend: "gpu" }, solveSync(defineProblem(spec), { rtol: 1e-9 }), 5e-3),
  60_000,
);
