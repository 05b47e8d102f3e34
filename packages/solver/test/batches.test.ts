import { defineProblem, linspace, solve, solveSync } from "ivim";
import { describe, expect, test } from "vitest";
import { listOf, ring } from "./support/copies.ts";
import { ball, failureOf, gap, text, tight } from "./support/helpers.ts";

// A solve takes its steps in batches, in a kernel that other solves use too.

const spring = text("x' = v; v' = -x", { x: 0, v: 1 }, [0, 100]);
const worstOf = (column, times, exact) =>
  column.reduce((most, x, k) => Math.max(most, Math.abs(x - exact(times[k]))), 0);

test.each([
  ["over many steps", spring, Math.sin],
  ["within a few", text("x' = 2*t", { x: 0 }, [0, 100]), (t) => t * t],
])("a million times are saved %s", (_, problem, exact) => {
  const saveAt = linspace(0, 100, 1e6);
  const { t, y } = solveSync(problem, { saveAt, ...tight(1e-10) });
  expect([t.length, y[0].length]).toEqual([1e6, 1e6]);
  expect(worstOf(y[0], saveAt, exact)).toBeLessThan(1e-8);
});

describe("solves of one large stiff problem", () => {
  const { text: spec, plain, sparsity } = ring(61, { rate: 1e4, span: [0, 0.1] });
  const numbersOf = ({ t, final, stats, at }) => ({ t, final, stats, inside: at(0.013) });
  const rates = [1e4, 3e4, 1e5];

  test.each([
    ["text", spec],
    ["a function", { ...plain, sparsity }],
  ])("can take turns, as %s", async (_, each) => {
    const problem = defineProblem(each);
    const apart = rates.map((rate) => numbersOf(solveSync(problem, { parameters: { rate } })));
    const turns = [];
    const together = rates.map((rate) =>
      solve(problem, {
        parameters: { rate },
        // Holding the thread makes the solve give way.
        onProgress() {
          if (turns.push(rate) < 12) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
        },
      }),
    );
    expect((await Promise.all(together)).map(numbersOf)).toEqual(apart);
    expect(turns).not.toEqual(turns.toSorted((a, b) => a - b));
  });

  test("can be nested in its own rhs", () => {
    const inner = [];
    let calls = 0;
    const rhs = (t, y, dy, p) => {
      if (p.rate === rates[0] && calls++ % 40 === 0)
        inner.push(numbersOf(solveSync(nesting, { parameters: { rate: rates[1] } })));
      plain.rhs(t, y, dy, p);
    };
    const [nesting, simple] = [rhs, plain.rhs].map((each) => defineProblem({ ...plain, sparsity, rhs: each }));
    expect(numbersOf(solveSync(nesting))).toEqual(numbersOf(solveSync(simple)));
    const wanted = numbersOf(solveSync(simple, { parameters: { rate: rates[1] } }));
    expect(inner.length).toBeGreaterThan(3);
    expect(inner).toEqual(inner.map(() => wanted));
  });

  test("leave nothing behind when they are aborted, or their rhs throws", async () => {
    let callsLeft = Infinity;
    const rhs = (...given) => {
      if (callsLeft-- === 0) throw new RangeError("Out of calls.");
      plain.rhs(...given);
    };
    const problem = defineProblem({ ...plain, sparsity, rhs });
    const whole = solveSync(problem);
    const stopper = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.1 && stopper.abort();
    const { code, t, partial } = await failureOf(() => solve(problem, { signal: stopper.signal, onProgress }));
    expect([code, partial.final]).toEqual(["aborted", whole.at(t)]);
    callsLeft = whole.stats.evaluations - 20;
    expect(() => solveSync(problem)).toThrow(RangeError);
    expect(numbersOf(solveSync(problem))).toEqual(numbersOf(whole));
  });
});

test.each([2, 60])("functions of one shape and %d variables each keep their own numbers and code", (size) => {
  const relaxing = ({ name, level, end, breakpoint }) =>
    defineProblem({
      rhs: (t, y, dy, p) => y.forEach((value, i) => (dy[i] = -p[name] * (value - level * t) + level)),
      jacobian: (_t, _y, J, p) => J.forEach((row, i) => (row[i] = -p[name])),
      parameters: { [name]: 1e5 * level },
      initial: listOf(size, () => 0),
      span: [0, end],
      breakpoints: [breakpoint],
      events: [{ when: (_t, y) => y[1] - level ** 2 }],
    });
  const cases = [
    { name: "a", level: 1, end: 2, breakpoint: 0.3 },
    { name: "b", level: 3, end: 5, breakpoint: 4.1 },
  ];
  const solutions = [...cases, ...cases].map((each) => ({ ...each, ...solveSync(relaxing(each)) }));
  for (const { level, end, breakpoint, final, at, events, t, stats } of solutions) {
    expect(
      gap([final[0], at(0.7)[1], ...events.map((event) => event.t)], [level * end, level * 0.7, level]),
    ).toBeLessThan(1e-5);
    expect([...t]).toContain(breakpoint);
    expect(stats.steps).toBeLessThan(200);
  }
});

describe("a solve on the gpu", () => {
  test("follows events that are functions", async () => {
    const events = [{ when: (_t, y) => y[0], direction: -1, then: (_t, y, p) => void (y[1] *= -p.e) }];
    const solution = await solve(ball(1.5, { events }), { backend: "gpu" });
    const landings = [1, 2.6].map((multiple) => multiple * Math.sqrt(2 / 9.81));
    expect(
      gap(
        solution.events.map(({ t }) => t),
        landings,
      ),
    ).toBeLessThan(1e-5);
    expect(solution.stats).toMatchObject({ backend: "gpu", precision: "f32" });
  });

  test("saves at 25,000 times", async () => {
    const saveAt = linspace(0, 100, 25_000);
    const { y, stats } = await solve(spring, { backend: "gpu", saveAt });
    expect([y[0].length, stats.backend]).toEqual([25_000, "gpu"]);
    expect(worstOf(y[0], saveAt, Math.sin)).toBeLessThan(1e-3);
  });
});
