import { defineProblem, solveSync } from "ivim";
import { expect, test } from "vitest";
import { returningRhs } from "../cases/formulas.mjs";
import { networkCase } from "../cases/networks.mjs";
import { networkProblem, reactionNetwork } from "../cases/reaction-network.mjs";
import { errorOf } from "../harness/work-precision.mjs";

const sumOver = (species, values) => species.reduce((sum, k) => sum + values[k], 0);

test("the size and the seed decide a network", () => {
  expect(reactionNetwork({ size: 40, seed: 2 })).toEqual(reactionNetwork({ size: 40, seed: 2 }));
  expect(reactionNetwork({ size: 40, seed: 2 })).not.toEqual(reactionNetwork({ size: 40, seed: 3 }));
  expect(() => reactionNetwork({ size: 7 })).toThrow(RangeError);
});

test.each([8, 9, 32, 500])("a network of %i has that many species, and no reaction changes a total", (size) => {
  for (let seed = 0; seed < 5; seed++) {
    const { initial, reactions, totals } = reactionNetwork({ size, seed });
    expect(initial).toHaveLength(size);
    expect(new Set(totals.flat()).size).toBe(size);
    for (const total of totals) {
      const copies = initial.map(() => 0);
      for (const species of total) copies[species]++;
      const unbalanced = ({ reactants, products }) => sumOver(reactants, copies) !== sumOver(products, copies);
      expect(reactions.filter(unbalanced)).toEqual([]);
    }
  }
});

test("a network's text is stiff, and its solution keeps the totals", () => {
  const network = reactionNetwork({ size: 16 });
  const { final, stats } = solveSync(defineProblem(networkProblem(network)));
  expect(stats.factorisations).toBeGreaterThan(0);
  const totalsOf = (state) => network.totals.map((total) => sumOver(total, state));
  expect(errorOf(totalsOf(final), { reference: totalsOf(network.initial) })).toBeLessThan(1e-6);
});

test("the sparse Jacobian matches differences of the rates, zeros included", () => {
  const item = networkCase(100);
  const y = item.rates.map((_, k) => 0.3 + k / 100);
  const rhs = returningRhs(item)();
  for (const [j, column] of item.sparseJacobian.entries()) {
    const formulas = y.map((_, i) => column.find(({ row }) => row === i)?.formula ?? 0);
    const [above, below] = [0.5, -0.5].map((by) => rhs(0, y.with(j, y[j] + by)));
    const reference = above.map((value, i) => value - below[i]);
    expect(errorOf(returningRhs({ ...item, rates: formulas })()(0, y), { reference })).toBeLessThan(1e-10);
  }
});
