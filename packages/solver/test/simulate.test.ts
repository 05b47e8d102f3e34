import { defineProblem, ivim, simulate, solveSync } from "ivim";
import { describe, expect, test } from "vitest";
import { dosed, failureOf, refusal, text, tight } from "./support/helpers.ts";

const { exp, sin } = Math;

describe("simulate", () => {
  test("moves in many small steps to where a solve gets", () => {
    const problem = dosed([{ at: { every: 0.25 }, then: "y += 1" }]);
    const simulation = simulate(problem, tight(1e-10));
    expect([simulation.t, simulation.get("half")]).toEqual([0, 0.5]);
    for (let k = 1; k <= 300; k++) simulation.advance(k * 0.01);
    expect(simulation.t).toBe(3);
    expect(simulation.get("y")).toBeCloseTo(solveSync(problem, { span: [0, 3], ...tight(1e-10) }).final[0], 8);
  });

  test.each([0, 30])("takes new values, with %d more variables", (count) => {
    const more = Array.from({ length: count }, (_, k) => `z${k}' = -1e4*(z${k} - y); z${k}(0) = 0`);
    const simulation = simulate(
      text(["y' = -2*k*y + cos(t)*push", ...more], { y: 1 }, [0, 1], { parameters: { k: 0.5, push: 0 } }),
      tight(1e-10),
    );
    simulation.advance(1);
    simulation.set({ k: 1, y: 2 * simulation.get("y") });
    simulation.advance(2);
    expect(simulation.get("y")).toBeCloseTo(2 * exp(-3), 8);
    simulation.set({ k: 0, push: 1, y: 0 });
    simulation.advance(50);
    expect(simulation.get("y")).toBeCloseTo(sin(50) - sin(2), 7);
  });

  test("tells an rhs of new parameters, beyond the span", () => {
    const simulation = simulate(
      defineProblem({ rhs: (t, y, dy, p) => void (dy[0] = p.a * t), initial: [0], parameters: { a: 1 }, span: [0, 1] }),
    );
    simulation.advance(2);
    simulation.set({ a: 2 });
    simulation.advance(3);
    expect(simulation.get("y0")).toBeCloseTo(7, 9);
  });

  test("runs an event that a change makes true, and stops at a terminal one", () => {
    const simulation = simulate(
      dosed([
        { when: "y > 5", then: "y = 2; k = 2*k" },
        { when: "y < 1", terminal: true },
      ]),
    );
    simulation.set({ y: 9, k: 0.5 });
    expect([simulation.get("y"), simulation.get("k")]).toEqual([2, 1]);
    simulation.advance(9);
    expect(simulation.t).toBeCloseTo(Math.LN2, 6);
    simulation.advance(9);
    expect(simulation.t).toBe(9);
  });

  test("goes on after a failure, once the cause is mended", async () => {
    const simulation = simulate(text("y' = a*y^2", { y: 1 }, [0, 1], { parameters: { a: 1 } }));
    expect((await failureOf(() => simulation.advance(2))).t).toBeCloseTo(1, 5);
    simulation.set({ y: 1, a: -1 });
    simulation.advance(2);
    expect(simulation.get("y")).toBeCloseTo(0.5, 5);
  });

  test.each([
    [(simulation) => simulation.advance(-1), "cannot go back"],
    [(simulation) => simulation.advance(NaN), "finite number"],
    [(simulation) => simulation.set({ half: 1 }), 'no variable or parameter "half"'],
    [() => simulate(dosed([]), { saveAt: [1] }), "no saveAt"],
    [() => simulate(dosed([]), { method: ivim() }), "whole span"],
  ])("refuses (%#)", async (call, words) => expect(await refusal(() => call(simulate(dosed([]))))).toContain(words));
});
