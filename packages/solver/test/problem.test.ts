import { IvimError, parameter, substitute } from "@ivim/core";
import { describe, expect, test } from "vitest";
import { checkOrders, defineProblem, isProblem } from "../src/problem/index.ts";

const ball = { equations: "g = -9.81*m\nh' = v\nv' = g", initial: { v: 0, h: 1 }, parameters: { m: 1 }, span: [0, 2] };
const decay = { rhs: (t, y, dy) => void (dy[0] = -y[0]), initial: [1], span: [0, 1] };
const valuesAt = (exprs, state, parameters = [1]) => substitute(exprs, { time: 0, state, parameter: parameters });

function refusal(run) {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(IvimError);
    expect(error.code).toBe("invalid-input");
    return error.message;
  }
  return "accepted";
}

describe("a text problem", () => {
  test("orders its values as its equations are", () => {
    const problem = defineProblem({ ...ball, equations: ball.equations.split("\n"), breakpoints: [1.5, 0.25, 1.5] });
    expect(problem).toMatchObject({
      names: ["h", "v"],
      initial: [1, 0],
      parameterNames: ["m"],
      breakpoints: [0.25, 1.5],
    });
    expect(valuesAt(problem.model.rates, [1, 5], [2])).toEqual([5, -19.62]);
    expect(problem.model.jacobian()).toEqual([{ row: 0, column: 1, value: 1 }]);
    expect(problem.model.jacobian()).toBe(problem.model.jacobian());
    expect(problem).not.toHaveProperty("caputo");
  });

  test("parses further text over its names and helpers", () => {
    const problem = defineProblem(ball);
    expect(valuesAt([problem.parse("v²/2 - g*h", "energy")], [1, 2])).toEqual([11.81]);
    expect(refusal(() => problem.parse("2*q", "energy"))).toContain("energy, line 1, column 3");
  });

  test("goes by its keys as they were spelt", () => {
    const initial = { "x₁": 1, "x₁′": 2 };
    const problem = defineProblem({
      equations: "x1'' = -\u03bc*x₁",
      initial,
      parameters: { "\u00b5": 3 },
      span: [0, 1],
    });
    expect(problem.names).toEqual(["x₁", "x₁′"]);
    expect(valuesAt(problem.model.rates, problem.initial, problem.parameterValues)).toEqual([2, -3]);
  });

  test("takes names that objects have", () => {
    const spec = {
      equations: "__proto__' = constructor*valueOf; valueOf = 2",
      parameters: { constructor: 3 },
      span: [0, 1],
    };
    const problem = defineProblem({ ...spec, initial: JSON.parse('{ "__proto__": 7 }') });
    expect(problem).toMatchObject({ names: ["__proto__"], initial: [7], parameterValues: [3] });
    expect(refusal(() => defineProblem({ ...spec, initial: {} }))).toContain("no value for __proto__");
  });
});

describe("a function problem", () => {
  test("is frozen, and keeps no array of the user's", () => {
    const [initial, span, names] = [Float64Array.of(1, 2), [0, 1], ["p", "q"]];
    const problem = defineProblem({ ...decay, initial, span, names, events: [{ when: "p", then: "q = 0" }] });
    for (const array of [initial, span, names]) array.fill(9);
    expect(problem).toMatchObject({ initial: [1, 2], span: [0, 1], names: ["p", "q"], model: { rhs: decay.rhs } });
    const parts = [problem, problem.events[0], ...Object.values(problem).filter((part) => typeof part === "object")];
    expect(parts.every(Object.isFrozen)).toBe(true);
  });

  test("names its variables by number", () => {
    expect(defineProblem({ ...decay, initial: new Float32Array(50_000) }).names[49_999]).toBe("y49999");
  });

  test("has its band cut to the matrix", () => {
    const band = { lower: 1, upper: 9 };
    expect(defineProblem({ ...decay, initial: [1, 2, 3], band }).band).toEqual({ lower: 1, upper: 2 });
  });
});

test("isProblem knows a problem from its spec", () => {
  expect([defineProblem(ball), ball, null, 1].map(isProblem)).toEqual([true, false, false, false]);
});

describe("events", () => {
  const event = (spec) => defineProblem({ ...ball, events: [spec] }).events[0];

  test.each([
    ["h - 1", 2, 0],
    ["h = 1", 2, 0],
    ["h == 1", 2, 0],
    ["h < 1", 2, -1],
    ["h ≥ 1", 2, 1],
    ["h'", -5, 0],
    ["h > 1 && v < -4", 1, 1],
    ["!(1 < h < 2)", 1, 1],
  ])("%s at h = 3, v = -5 is %d, with direction %d", (when, value, direction) => {
    expect(event({ when })).toMatchObject({ direction, terminal: false });
    expect(valuesAt([event({ when }).when], [3, -5])).toEqual([value]);
  });

  test("assignments all see the state before the event", () => {
    expect(valuesAt(event({ when: "h", then: "v = h; h = v" }).action, [3, -5])).toEqual([-5, 3]);
    expect(valuesAt(event({ when: "h", then: "v = 0" }).action, [3, -5])).toEqual([3, 0]);
  });

  test.each([
    ["v += h - 1", -3],
    ["v -= h - 1", -7],
    ["v *= h - 1 % twice as fast", -10],
    ["v /= h - 1", -2.5],
  ])("%s", (then, v) => expect(valuesAt(event({ when: "h", then }).action, [3, -5])).toEqual([3, v]));

  test("assignments to parameters are kept apart", () => {
    const spec = { parameters: { k: 7, m: 1 }, events: [{ when: "t", then: "m *= k; k = m" }] };
    for (const base of [ball, { ...decay, initial: [1, 2] }]) {
      const [{ action, parameterAction }] = defineProblem({ ...base, ...spec }).events;
      expect(valuesAt(action, [3, -5])).toEqual([3, -5]);
      expect(parameterAction.map(({ index, value }) => [index, ...valuesAt([value], [], [7, 2])])).toEqual([
        [1, 14],
        [0, 2],
      ]);
    }
    expect(event({ when: "h", then: "v = 0" })).not.toHaveProperty("parameterAction");
  });

  test("functions are passed on", () => {
    const [when, then] = [() => 1, () => undefined];
    expect(event({ when, then, direction: -1, terminal: true })).toEqual({
      when,
      action: then,
      direction: -1,
      terminal: true,
    });
  });

  test("text works beside a function", () => {
    const [{ when }] = defineProblem({
      ...decay,
      parameters: { level: 0.25 },
      events: [{ when: "y0 - level" }],
    }).events;
    expect(valuesAt([when], [1], [0.25])).toEqual([0.75]);
  });

  test.each([
    [{ when: "hh" }, 'events[0].when, line 1, column 1: Unknown name "hh"'],
    [{ when: "1 < 2" }, "never changes"],
    [{ when: "t == 1 && 0" }, "never"],
    [{ when: "h < 0", direction: 1 }, "implies -1"],
    [{ when: "h", direction: 2 }, "events[0].direction must be -1, 0 or 1, not 2"],
    [{ when: "h", termnal: true }, 'Did you mean "terminal"?'],
    [{ when: "h", then: "g = 2" }, "only to a variable or a parameter"],
    [{ when: "h", then: "m = 2; m += 1" }, "assigned twice"],
    [{ when: "h", then: "v(0) = 2" }, "single name"],
    [{ when: "t % perod == 0" }, 'Unknown name "perod"'],
    [{ when: "h", then: "v = 1\nv = 2" }, "events[0].then, line 2, column 1"],
    [{ when: "h", then: " " }, "no assignment"],
  ])("%j is refused", (spec, words) => expect(refusal(() => event(spec))).toContain(words));
});

describe("Caputo orders", () => {
  const fractional = { equations: "x' = y\nD^a y = -y", initial: { x: 0, y: 1 }, parameters: { a: 0.5 }, span: [0, 1] };

  test("an initial derivative becomes the last parameter", () => {
    const problem = defineProblem({ ...fractional, initial: { x: 0, "y'": 4, y: 1 } });
    expect(problem).toMatchObject({ names: ["x", "y"], parameterNames: ["a", "y'"], parameterValues: [0.5, 4] });
    expect(problem.caputo).toEqual({ orders: [1, parameter(0)], slopes: [undefined, 1] });
    expect(refusal(() => checkOrders(problem, [1.5, 4]))).toBe("accepted");
  });

  test("are checked again for other parameters", () => {
    const problem = defineProblem(fractional);
    expect(refusal(() => checkOrders(problem, [1]))).toBe("accepted");
    expect(refusal(() => checkOrders(problem, [1.5]))).toContain(`Add "y'" to initial`);
    for (const order of [0, 2, NaN]) expect(refusal(() => checkOrders(problem, [order]))).toContain("between 0 and 2");
  });

  test("go beside a function too", () => {
    const spec = { ...decay, initial: [1, 2, 3], parameters: { a: 0.5 }, initialDerivatives: [7, 8, 9] };
    const problem = defineProblem({ ...spec, orders: [0.5, "a", 1.5] });
    expect(problem).toMatchObject({ parameterNames: ["a", "y1'", "y2'"], parameterValues: [0.5, 8, 9] });
    expect(problem.caputo).toEqual({ orders: [0.5, parameter(0), 1.5], slopes: [undefined, 1, 2] });
  });

  test("that are all 1 make an ordinary problem", () => {
    expect(defineProblem({ ...fractional, equations: "x' = y; D^1 y = x" }).caputo).toBeUndefined();
    expect(defineProblem({ ...decay, orders: [1] }).caputo).toBeUndefined();
  });
});

test.each([
  [undefined, "expected an object, not undefined"],
  [{ initial: { u: 1 }, span: [0, 1] }, "equations is missing"],
  [{ ...ball, paramters: {} }, 'Did you mean "parameters"?'],
  [{ ...ball, rhs: decay.rhs }, "Give one of the two"],
  [{ ...ball, orders: [0.5, 1] }, "D^0.5"],
  [{ ...ball, equations: decay.rhs }, "Give a function as rhs"],
  [{ ...ball, span: [0] }, "two numbers"],
  [{ ...ball, span: [0, Infinity] }, "span[1] must be a finite number, not Infinity"],
  [{ ...ball, span: [-1e308, 1e308] }, "overflows"],
  [{ ...ball, parameters: { m: NaN } }, "parameters.m must be a finite number, not NaN"],
  [{ ...ball, parameters: { m: 1, h: 1 } }, "also in parameters"],
  [{ ...ball, initial: [1, 0] }, "numbers by name"],
  [{ ...ball, initial: { h: 1 } }, "no value for v"],
  [{ ...ball, initial: { h: 1, V: 0 } }, 'Did you mean "v"?'],
  [{ ...ball, initial: { h: 1, v: 0, "v'": 0 } }, "below its order"],
  [{ ...ball, initial: { h: 1, v: 0, 𝑣: 0 } }, "comes twice in initial"],
  [{ ...ball, band: { lower: -1, upper: 0 } }, "band.lower must be at least 0"],
  [{ equations: "D^1.5 y = 1", initial: { y: 0 }, span: [0, 1] }, "initial derivative y'"],
  [{ equations: "D^0.5 y = 1", initial: { y: 0, "y'": 0 }, span: [0, 1] }, "below its order"],
  [{ ...decay, rhs: "y' = -y" }, "Give text as equations"],
  [{ ...decay, initial: [] }, "at least one number"],
  [{ ...decay, initial: new Array(2) }, "initial[0] is missing"],
  [{ ...decay, names: ["a", "b"] }, "one per variable"],
  [{ ...decay, initial: [1, 2], names: ["a", "a"] }, "comes twice"],
  [{ ...decay, parameters: { y0: 1 } }, "comes twice"],
  [{ ...decay, orders: ["alpah"], parameters: { alpha: 1 } }, 'Did you mean "alpha"?'],
  [{ ...decay, orders: [2] }, "two equations of order 1"],
  [{ ...decay, orders: [1.5] }, "Give initialDerivatives"],
  [{ ...decay, initialDerivatives: [0] }, "needs orders"],
  [{ ...decay, jacobian() {}, band: { lower: 1, upper: 0 } }, "wider than the Jacobian"],
])("bad spec %# is told why", (spec, words) => expect(refusal(() => defineProblem(spec))).toContain(words));
