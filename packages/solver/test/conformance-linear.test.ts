// The built-in linear solvers conform. Each of the others has one fault, and the check for that fault must find it first.
import { finite, mul, select } from "ivim/core";
import { checkLinearSolver } from "ivim/testing";
import { expect, test } from "vitest";
import { automaticSolver, bandedLu, denseLu, eachEntry, krylov, sparseLu } from "../../linear/src/index.ts";

const sound = sparseLu();

/** `change` gives the members of the systems to replace. */
const withSystems = (change, solver = sound) => ({
  ...solver,
  open(k, system, shape) {
    const systems = solver.open(k, system, shape);
    return { ...systems, ...change(systems, { k, system, shape }) };
  },
});
const withSolution = (change, solver) =>
  withSystems(
    (systems, context) => ({
      solve(...args) {
        const result = systems.solve(...args);
        return { ...result, ...change(result, context) };
      },
    }),
    solver,
  );
const withShifts = (change) =>
  withSystems((systems, context) => ({
    factorise: (h, shift) => systems.factorise(h, (matrix) => change(shift, matrix, context)),
  }));
const withSystem = (change, solver = sound) => ({
  ...solver,
  open: (k, system, shape) => solver.open(k, { ...system, ...change(system, k) }, shape),
});
const keepingOnly = (keeps) =>
  withSystem((system) => ({
    jacobian(t, y, entries) {
      system.jacobian(t, y, entries);
      eachEntry(system.sparsity(), (i, j, entry) => keeps(i, j) || entries.set(entry, 0));
    },
  }));

const BROKEN = [
  ["real systems", "S + hJ", withSystems((real) => ({ factorise: (h, shift) => real.factorise(mul(-1, h), shift) }))],
  ["complex systems", "a real shift", withShifts((shift, matrix) => shift(matrix).slice(0, 1))],
  ["several matrices", "the first shift for all", withShifts((shift) => shift(0))],
  [
    "systems that do not last",
    "a sign that only start() sets",
    withSystems((real, { k }) => {
      const sign = k.stateCell();
      return { start: () => sign.set(1), factorise: (h, shift) => real.factorise(mul(sign.get(), h), shift) };
    }),
  ],
  [
    "loops written out",
    "a work row that is written in a branch",
    withSolution(({ x }, { k, system }) => ({
      x: x.map((part) => {
        const row = k.workRow(system.vectors.size);
        k.when(
          finite(part.entry(0)),
          () => k.each(0, system.vectors.size, (i) => row.set(i, part.entry(i))),
          () => k.each(0, system.vectors.size, (i) => row.set(i, NaN)),
        );
        return { entry: row.get };
      }),
    })),
  ],
  [
    "awkward sizes",
    "an odd entry out is dropped",
    withSolution(({ x }, { k, system: { vectors } }) => {
      const cells = x.map((part) => vectors.cell(part));
      if (!k.unrolls && vectors.size % 2) cells[0].setEntry(vectors.size - 1, 0);
      return { x: cells };
    }),
  ],
  ["patterns", "the corners are left out", keepingOnly((i, j) => Math.abs(i - j) < 5)],
  [
    "a missing diagonal",
    "S is added only to the entries of J",
    withShifts((shift, matrix, { system }) => {
      const present = Array(system.vectors.size).fill(0);
      eachEntry(system.sparsity(), (i, j) => (present[i] ||= Number(i === j)));
      return shift(matrix).map((part) => system.vectors.map(mul, part, system.vectors.constant(present)));
    }),
  ],
  [
    "refactorisation",
    "the point is not copied",
    withSystems((real, { k }) => {
      const time = k.stateCell();
      let point;
      return {
        linearise: (t, y) => (time.set(t), (point = y)),
        factorise: (h, shift) => (real.linearise(time.get(), point), real.factorise(h, shift)),
      };
    }),
  ],
  ["entries", "negated", withSystems((real) => ({ entries: { get: (entry) => mul(-1, real.entries.get(entry)) } }))],
  [
    "NaN is loud",
    "NaN becomes 0",
    withSolution(({ x }, { system }) => ({
      x: x.map((part) => system.vectors.map((value) => select(finite(value), value, 0), part)),
    })),
  ],
  ["solved is true", "an iteration that always claims success", withSolution(() => ({ solved: 1 }), krylov())],
  [
    "a stiff solve of text",
    "the Jacobian of text is dropped",
    withSystem(({ problem, sparsity }, k) =>
      problem?.model.kind === "text"
        ? { jacobian: (_t, _y, entries) => k.each(0, sparsity().count, (entry) => entries.set(entry, 0)) }
        : {},
    ),
  ],
  [
    "a stiff solve of an rhs",
    "text is taken for granted",
    withSystem(({ problem }) => (problem?.model.rates.length, {})),
  ],
];

test.each([automaticSolver(), sparseLu()])("the linear solver $name passes every check", async (solver) => {
  expect(await checkLinearSolver(solver)).toEqual(BROKEN.map(([name]) => name));
});

test.each([
  { solver: denseLu(), others: ["loops written out"] },
  { solver: bandedLu(), others: ["loops written out"] },
  { solver: krylov(), others: ["loops written out", "entries"] },
])("the linear solver $solver.name passes every check that applies", async ({ solver, others }) => {
  expect(await checkLinearSolver(solver)).toEqual(
    BROKEN.map(([name]) => name).filter((name) => !others.includes(name)),
  );
});

test.each(BROKEN)("%s: %s", async (name, _, solver) => {
  await expect(checkLinearSolver(solver)).rejects.toThrow(new RegExp(`^The linearSolver .* failed .*\\n- ${name}: `));
});
