import { defineProblem, solveSync } from "ivim";
import { describe, expect, test } from "vitest";
import { listOf, ring } from "./support/copies.ts";
import { failureOf, gap } from "./support/helpers.ts";

describe.each([8, 201])("a stiff ring of %d variables, with its sparsity", (size) => {
  const { plain, sparsity, at } = ring(size, { rate: 1e4, span: [0, 1] });
  const options = { linearSolver: "sparse" };

  function counted(rest) {
    let calls = 0;
    const rhs = (...given) => (calls++, plain.rhs(...given));
    return { ...solveSync(defineProblem({ ...plain, rhs, ...rest }), options), calls };
  }

  test("differences several columns at once", () => {
    const [sparse, full] = [counted({ sparsity }), counted({})];
    expect(gap(sparse.final, at(1))).toBeLessThan(2e-6);
    expect(sparse.stats.jacobians).toBeGreaterThan(0);
    expect(sparse.calls).toBe(sparse.stats.evaluations);
    expect(sparse.calls).toBeLessThan(full.calls);
  });

  test("has its jacobian fill each row in the order that the sparsity lists", () => {
    // The diagonal comes first, which is in no row's sorted order but one.
    const listed = sparsity.map(([right, i, left]) => [i, right, left]);
    const jacobian = (_t, _y, J, { rate }) => J.forEach((row) => row.set([-2 * rate, rate, rate]));
    const [given, differenced] = [counted({ sparsity: listed, jacobian }), counted({ sparsity })];
    expect(gap(given.final, at(1))).toBeLessThan(2e-6);
    expect(given.stats.steps).toBeLessThanOrEqual(differenced.stats.steps + 2);
    expect(given.calls).toBeLessThan(differenced.calls);
  });
});

test("a sparsity may have empty rows, and leave out the diagonal", () => {
  const problem = defineProblem({
    rhs: (_t, y, dy) => dy.set([1, -1e6 * (y[1] - y[0]) + 1, y[1]]),
    sparsity: [[], Int32Array.of(1, 0), [1]],
    initial: [0, 0, 0],
    span: [0, 2],
  });
  const { final, stats } = solveSync(problem);
  expect(gap(final, [2, 2, 2])).toBeLessThan(1e-6);
  expect(stats.steps).toBeLessThan(100);
});

const plain = { rhs: (_t, _y, dy) => dy.fill(0), initial: [0, 0, 0], span: [0, 1] };
const diagonal = listOf(3, (i) => [i]);

test.each([
  [{ ...plain, sparsity: [[0], [1]] }, /2 rows and initial has length 3/],
  [{ ...plain, sparsity: [[0], [3], [2]] }, /sparsity\[1\] has 3/],
  [{ ...plain, sparsity: [[-1], [1], [2]] }, /sparsity\[0\] has -1/],
  [{ ...plain, sparsity: [[0], [1], [1.5]] }, /sparsity\[2\] has 1.5/],
  [{ ...plain, sparsity: listOf(3, (i) => listOf(3, (j) => Number(i === j))) }, /no mask/],
  [{ ...plain, sparsity: [0, 1, 2] }, /sparsity\[0\]/],
  [{ ...plain, sparsity: diagonal, band: { lower: 0, upper: 0 } }, /cannot go with band/],
  [{ equations: "y' = y", initial: { y: 1 }, span: [0, 1], sparsity: [[0]] }, /cannot go with equations/],
])("a faulty sparsity is refused: %#", async (spec, wording) => {
  const { code, message } = await failureOf(() => defineProblem(spec));
  expect([code, message]).toEqual(["invalid-input", expect.stringMatching(wording)]);
});
