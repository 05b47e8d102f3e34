import { substitute } from "@ivim/core";
import { describe, expect, test } from "vitest";
import { defineProblem, readTables } from "../src/problem/index.ts";
import { heldWithin } from "../src/solve/trajectory.ts";

const span = [0, 1];
const decay = { rhs: (t, y, dy) => void (dy[0] = -y[0]), initial: [1], span };
const refused = (words, code = "invalid-input") =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe("initial values", () => {
  const spring = { equations: "x'' = -x; x(0) = 1; x'(0) = 2*g; g = a + 1", parameters: { a: 0.5 }, span };

  test("come from the text, and keep their formulas", () => {
    const { names, initial, initialFormulas } = defineProblem(spring);
    expect([names, initial, initialFormulas[0]]).toEqual([["x", "x'"], [1, 3], undefined]);
    expect(substitute([initialFormulas[1]], { parameter: [4] })).toEqual([10]);
  });

  test("in initial win, as numbers or text", () => {
    expect(defineProblem({ ...spring, initial: { x: "4*g" } }).initial).toEqual([6, 3]);
    const problem = defineProblem({ ...spring, initial: { "x′": "2^3" } });
    expect(problem).toMatchObject({ names: ["x", "x′"], initial: [1, 8] });
    expect(problem).not.toHaveProperty("initialFormulas");
  });

  test.each(["x(-0.3) = 2", "x(-0.1 - 0.2) = 2", "x(t₀) = 2", "init x=2"])("%s is at the start", (line) => {
    expect(defineProblem({ equations: ["x' = 1", line], span: [-0.3, 1] }).initial).toEqual([2]);
  });

  test("give a Caputo order its slope", () => {
    const problem = defineProblem({ equations: "D^1.5 y = 1; y(0) = 1; y'(0) = 4", span });
    expect(problem).toMatchObject({ initial: [1], parameterNames: ["y'"], parameterValues: [4] });
  });

  test.each([
    [{ equations: "x' = 1\nx(5) = 1" }, "line 2, column 1: This gives x at t = 5, but the span starts at 0"],
    [{ equations: "x' = 1; x(t0) = 1", parameters: { t0: 2 } }, "at t = 2"],
    [{ equations: "x'' = 1; x(0) = 1" }, "no value for x'"],
    [{ equations: "x' = 1; x(0) = 1/(a - 0.5)" }, "is Infinity with these parameters"],
    [{ equations: "D^1.5 y = 1; y(0) = 1; y'(0) = a" }, "Give a number"],
    [{ equations: "dx = -a", initial: { x: 1 } }, "write x' = "],
    [{ initial: { x: "2*b" } }, 'initial.x, line 1, column 3: Unknown name "b"'],
    [{ initial: { x: "x'" } }, "parameters alone"],
    [{ initial: { x: null } }, "initial.x must be a finite number or text, not null"],
  ])("%j is refused", (spec, words) => expect(() => defineProblem({ ...spring, ...spec })).toThrow(refused(words)));
});

test("text needs no differential equation if there are helpers or events", () => {
  const problem = defineProblem({ equations: "g = 2*t", span });
  expect(problem).toMatchObject({ names: [], initial: [] });
  expect(substitute([problem.parse("g", "text")], { time: 3 })).toEqual([6]);
  expect(defineProblem({ equations: "", events: [{ when: "t > 0.5" }], span }).names).toEqual([]);
  expect(() => defineProblem({ equations: "", events: [], span })).toThrow(refused("no differential equation"));
});

test("warnings come from the equations and the events, and not from later texts", () => {
  const problem = defineProblem({ equations: "x(0) = 1\nx' = e*x", events: [{ when: "x > e" }], span });
  problem.parse("2*e", "later");
  expect(problem.warnings.map((warning) => warning.split(":")[0])).toEqual([
    "equations, line 2, column 6",
    "events[0].when, line 1, column 5",
  ]);
  expect(Object.isFrozen(problem.warnings)).toBe(true);
  expect(defineProblem(decay).warnings).toEqual([]);
});

describe("tables", () => {
  const rain = { x: [0, 1], y: [2, 3] };

  test("are copied, with x ascending", () => {
    const x = Float64Array.of(3, 2, 0);
    const { tables } = defineProblem({
      ...decay,
      tables: { rain, drag: { x, y: [7, 8, 9], interpolation: "spline" } },
    });
    expect(tables).toEqual([
      { name: "rain", x: Float64Array.of(0, 1), y: Float64Array.of(2, 3), interpolation: "linear" },
      { name: "drag", x: Float64Array.of(0, 2, 3), y: Float64Array.of(9, 8, 7), interpolation: "spline" },
    ]);
    expect([...x]).toEqual([3, 2, 0]);
  });

  test.each([
    [
      { x: [0, 2, 1], y: [1, 2, 3] },
      "solve: tables.rain: x must be strictly ascending, but row 3 (x[2]) is 1, after 2",
    ],
    [{ x: [1, 2, 3, 0], y: [1, 2, 3, 4] }, "row 4"],
    [{ x: [0, 0], y: [1, 2] }, "Give each x once"],
    [{ ...rain, y: [1, NaN] }, "row 2 (y[1]) is NaN"],
    [{ ...rain, x: ["0", "1"] }, 'row 1 (x[0]) is "0"'],
    [{ ...rain, y: [1] }, "2 values in x and 1 in y"],
    [{ x: [], y: [] }, "no rows"],
    [{ x: [0] }, "y is missing"],
    [{ ...rain, interpolation: "linaer" }, 'Did you mean "linear"?'],
    [[1, 2], "must be a table"],
  ])("%j is refused", (table, words) => expect(() => readTables({ rain: table }, "solve")).toThrow(refused(words)));

  test("have a limit", () => {
    const x = new Uint8Array(10_000_001);
    expect(() => readTables({ rain: { x, y: x } }, "solve")).toThrow(refused("10000000 at the most", "limit"));
  });

  test.each([
    [{ ...decay, tables: [rain] }, "an object of tables by name"],
    [{ ...decay, tables: { "rain (mm)": rain } }, "cannot call this name"],
    [{ ...decay, tables: { x1: rain, "x₁": rain } }, "comes twice in tables"],
    [{ ...decay, tables: { y0: rain } }, "both a table and a variable"],
    [{ ...decay, tables: { rain }, events: [{ when: "rain > 1" }] }, "as in rain(t)"],
    [{ equations: "g = 1", span, parameters: { rain: 1 }, tables: { rain } }, "both a table and a parameter"],
  ])("bad spec %# is told why", (spec, words) => expect(() => defineProblem(spec)).toThrow(refused(words)));
});

test("nonNegative becomes indices", () => {
  const spec = { ...decay, initial: [0, -1, 2], names: ["prey", "b", "c₁"] };
  expect(defineProblem({ ...spec, nonNegative: ["c1", "prey", "c₁"] }).nonNegative).toEqual([0, 2]);
  expect(defineProblem({ ...spec, nonNegative: [] })).not.toHaveProperty("nonNegative");
  expect(() => defineProblem({ ...spec, nonNegative: ["pray"] })).toThrow(refused('Did you mean "prey"?'));
  expect(() => defineProblem({ ...spec, nonNegative: ["b"] })).toThrow(refused("starts at -1"));
});

test("a solution is read at one time", () => {
  expect(() => heldWithin([1, 2], 0, 3)).toThrow(refused("not [1, 2]. For several"));
  expect(() => heldWithin("1", 0, 3)).toThrow(refused('a number, not "1"'));
});
