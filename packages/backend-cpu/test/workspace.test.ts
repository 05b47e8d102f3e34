import { add, apply, div, mul, parameter, schedule, sqrt, state, sub, substitute, TIME } from "@ivim/core";
import { afterAll, describe, expect, test } from "vitest";
import { cpuBackend } from "../src/index.ts";
import { PlainWorkspace } from "../src/workspace/plain.ts";
import { generator, randomExpression } from "./random.ts";

const backend = cpuBackend();
afterAll(() => backend.dispose());
const openSimd = (nodes, synchronous = true) => backend.connect().workspace({ nodes, precision: "f64", synchronous });
const filled = (length, value) => Float64Array.from({ length }, (_, i) => value(i));
const distance = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** Groups with random weights, from pairs of a panel count and a panel size. */
function randomGrid(random, shape) {
  const numbers = (length) => Array.from({ length }, () => random.next() - 0.5);
  const panels = shape.map(([count, intervals]) => ({
    count,
    weights: Array.from({ length: intervals }, () => numbers(intervals + 1)),
    logDecay: numbers(intervals).map((x) => x / 8 - 0.07),
  }));
  const rows = [];
  for (const { count, weights, logDecay } of panels) {
    for (let panel = 0; panel < count; panel++) {
      const first = rows.length;
      weights.forEach((row, i) => rows.push({ first, row, decay: Math.exp(logDecay[i]) }));
    }
  }
  return { panels, rows, nodes: rows.length + 1 };
}

const parseShape = (text) => text.split(" ").map((group) => group.split("x").map(Number));
const SHAPES = [
  "1x1",
  "16x1",
  "17x1",
  "18x1",
  "1100x1",
  "9x2",
  "1x3 400x3 1x3",
  "2x7 40x1 3x4 0x2 35x1 1x1",
  "3x63 2x64",
].map((text) => [text, parseShape(text)]);

describe.each([
  ["SIMD", openSimd],
  ["plain", (nodes) => new PlainWorkspace(nodes)],
])("the %s workspace", (_, open) => {
  test.each(SHAPES)("an exponential sum over %s panels follows its recurrence", (_, shape) => {
    const random = generator(1);
    const { panels, rows, nodes } = randomGrid(random, shape);
    const values = filled(nodes, random.next);
    const expected = [0];
    for (const { first, row, decay } of rows) {
      expected.push(row.reduce((total, weight, j) => total + weight * values[first + j], decay * expected.at(-1)));
    }
    const workspace = open(nodes);
    const [output, input] = [workspace.vector(filled(nodes, () => NaN)), workspace.vector(values)];
    workspace.sum({ kind: "exponential", panels, input }, output)();
    const [actual, untouched] = workspace.read([output, input]).values;
    expect(distance(actual, expected)).toBeLessThan(1e-13);
    expect(untouched).toEqual(values);
    workspace.dispose();
  });

  test.each(SHAPES)("a general sum over %s panels matches the double loop", (_, shape) => {
    const random = generator(2);
    const { panels, rows, nodes } = randomGrid(random, shape);
    const [t, g] = [filled(nodes, (i) => i / nodes), filled(nodes, random.next)];
    const mu = new Float64Array(nodes);
    const expected = rows.map(({ first, row }, i) => {
      row.forEach((weight, j) => (mu[first + j] += weight));
      return mu.reduce((total, weight, r) => total + weight * Math.exp(1.5 * (t[r] - t[i + 1])) * g[r], 0);
    });
    const workspace = open(nodes);
    const [times, output] = [workspace.vector(t), workspace.vector(filled(nodes, () => NaN))];
    const term = schedule([mul(apply("exp", mul(parameter(1), sub(state(0), TIME))), state(1))]);
    const inputs = [times, workspace.vector(g)];
    const pass = workspace.sum({ kind: "general", panels, term, times, inputs, parameters: [0, 1.5] }, output);
    pass();
    pass();
    expect(distance(workspace.read([output]).values[0], [0, ...expected])).toBeLessThan(1e-12);
    workspace.dispose();
  });

  test("a term that divides twice by the same number integrates to its closed form", () => {
    const [nodes, h] = [1001, 1e-3];
    const workspace = open(nodes);
    const [times, output] = [workspace.vector(filled(nodes, (i) => i * h)), workspace.vector()];
    const panels = [{ count: nodes - 1, weights: [[h / 2, h / 2]] }];
    const gap = add(1, sub(TIME, state(0)));
    const term = schedule([div(div(3, gap), gap)]);
    workspace.sum({ kind: "general", panels, term, times, inputs: [times], parameters: [] }, output)();
    const exact = filled(nodes, (i) => 3 - 3 / (1 + i * h));
    expect(distance(workspace.read([output]).values[0], exact)).toBeLessThan(1e-6);
  });

  test("a term that is NaN beyond the diagonal is never taken there", () => {
    const [nodes, h] = [1001, 1e-3];
    const workspace = open(nodes);
    const [times, output] = [workspace.vector(filled(nodes, (i) => i * h)), workspace.vector()];
    const panels = [{ count: nodes - 1, weights: [[h / 2, h / 2]] }];
    const term = schedule([sqrt(sub(TIME, state(0)))]);
    workspace.sum({ kind: "general", panels, term, times, inputs: [times], parameters: [] }, output)();
    const exact = filled(nodes, (i) => (2 / 3) * (i * h) ** 1.5);
    expect(distance(workspace.read([output]).values[0], exact)).toBeLessThan(1e-5);
  });

  test.each([-2e-6, 0, 3e-6, -0.04, -800])("a million steps with a log decay of %d keep their digits", (logDecay) => {
    const nodes = 1_000_001;
    const workspace = open(nodes);
    const [input, output] = [workspace.vector(new Float64Array(nodes).fill(1)), workspace.vector()];
    const panels = [{ count: nodes - 1, weights: [[0.05, 0.05]], logDecay: [logDecay] }];
    workspace.sum({ kind: "exponential", panels, input }, output)();
    const [sums] = workspace.read([output]).values;
    for (const i of [1, 2, 17, 16_385, 16_386, 500_000, nodes - 1]) {
      const exact = 0.1 * (logDecay === 0 ? i : Math.expm1(i * logDecay) / Math.expm1(logDecay));
      expect(Math.abs(sums[i] / exact - 1)).toBeLessThan(1e-14);
    }
    workspace.dispose();
  });

  test("random maps match the reference, with outputs over their inputs", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const random = generator(seed);
      const leaves = [TIME, state(0), state(1), parameter(0), parameter(1)];
      const expressions = [0, 1].map(() => randomExpression(random, leaves, 5));
      const [t, u, v] = [0, 1, 2].map(() => filled(seed, () => 6 * random.next() - 3));
      const workspace = open(seed);
      const [times, ...inputs] = [t, u, v].map((values) => workspace.vector(values));
      workspace.map({ formulas: schedule(expressions), times, inputs, parameters: [1.5, -2] }, inputs.toReversed())();
      const { values } = workspace.read(inputs.toReversed());
      t.forEach((time, i) => {
        const expected = substitute(expressions, { time, state: [u[i], v[i]], parameter: [1.5, -2] });
        expect([values[0][i], values[1][i]]).toEqual(expected);
      });
      workspace.dispose();
    }
  });

  test("a map of thousands of formulas works", () => {
    const workspace = open(5);
    const inputs = Array.from({ length: 3000 }, (_, j) => workspace.vector(filled(5, (i) => i + j)));
    const formulas = schedule(inputs.map((_, j) => add(state(j), state((j + 1) % 3000))));
    workspace.map({ formulas, times: inputs[0], inputs, parameters: [] }, inputs)();
    expect(workspace.read([inputs[7], inputs[2999]]).values.map((values) => values[4])).toEqual([23, 3007]);
  });

  test("a peak sees every node, and nothing past the last", () => {
    const nodes = 21;
    const workspace = open(nodes);
    const [times, vector] = [workspace.vector(filled(nodes, () => 1)), workspace.vector()];
    workspace.map({ formulas: schedule([apply("div", -1, TIME)]), times, inputs: [], parameters: [] }, [vector])();
    expect(workspace.read([], [vector]).peaks).toEqual([1]);
    for (const odd of [-7, NaN, -Infinity]) {
      for (let node = 0; node < nodes; node++) {
        workspace.write(
          vector,
          filled(nodes, (i) => (i === node ? odd : 2)),
        );
        expect(workspace.read([], [vector]).peaks).toEqual([Math.abs(odd)]);
      }
    }
  });

  test("live workspaces are separate, and a new vector is zero after reuse", () => {
    const used = open(3);
    used.vector(Float64Array.of(9, 9, 9));
    used.dispose();
    used.dispose();
    const [first, second] = [open(3), open(3)];
    const [zeros, others] = [first.vector(), second.vector(Float64Array.of(1, 2, 3))];
    expect([...first.read([zeros]).values[0], ...second.read([others]).values[0]]).toEqual([0, 0, 0, 1, 2, 3]);
  });

  test("too many nodes are refused", () => {
    expect(() => open(2 ** 40).vector()).toThrow(expect.objectContaining({ code: "limit" }));
  });
});

test("a long general sum gives the same bits whether or not it may use workers", async () => {
  const { panels, nodes } = randomGrid(generator(3), [[3000, 3]]);
  const term = schedule([apply("cos", mul(state(0), TIME))]);
  const [alone, shared] = [true, false].map(async (synchronous) => {
    const workspace = openSimd(nodes, synchronous);
    const [times, output] = [workspace.vector(filled(nodes, (i) => i / nodes)), workspace.vector()];
    const done = workspace.sum({ kind: "general", panels, term, times, inputs: [times], parameters: [] }, output)();
    expect(done instanceof Promise).toBe(!synchronous);
    await done;
    return workspace.read([output]).values[0];
  });
  expect(distance(await shared, await alone)).toBe(0);
});

test.each(["5000x1", "1x3 1700x3 1x3", "100x1 40x63 2000x1 9x64 300x2", "1535x1", "1536x1", "3x1"])(
  "over %s panels, passes that run together give the same bits as passes that run in turn",
  (text) => {
    const { panels, nodes } = randomGrid(generator(4), parseShape(text));
    const iterate = (workspace, afterEach) => {
      const times = workspace.vector(filled(nodes, (i) => i / nodes));
      const [u, g] = [workspace.vector(), workspace.vector()];
      const formulas = schedule([add(TIME, mul(0.001, apply("sin", add(state(0), state(1)))))]);
      const passes = [
        workspace.map({ formulas, times, inputs: [u, g], parameters: [] }, [g]),
        workspace.sum({ kind: "exponential", panels, input: g }, u),
        workspace.sum({ kind: "exponential", panels, input: u }, g),
      ];
      for (let turn = 0; turn < 100; turn++) {
        passes[turn % 3]();
        if (afterEach) workspace.read([u]);
      }
      const { values, peaks } = workspace.read([u, g], [u, g]);
      return [...values[0], ...values[1], ...peaks];
    };
    const together = iterate(openSimd(nodes), false);
    expect(distance(together, iterate(openSimd(nodes), true))).toBe(0);
    expect(distance(together, iterate(new PlainWorkspace(nodes), false))).toBeLessThan(1e-10);
  },
);

test("a sum of an unknown kind is refused", () => {
  for (const workspace of [openSimd(2), new PlainWorkspace(2)]) {
    expect(() => workspace.sum({ kind: "convolution" }, workspace.vector())).toThrow(
      expect.objectContaining({ code: "unsupported" }),
    );
  }
});
