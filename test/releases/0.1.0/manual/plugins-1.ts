import { defineProblem, ivim, solve } from "ivim";
import { polynomialRule, type Basis, type Rule } from "ivim/core";
import { checkBasis } from "ivim/testing";

const rules: Rule[] = [];
const boole: Basis = {
  kind: "basis",
  name: "boole",
  panelSize: () => 4,
  windowSize: () => 4,
  rule: (size) => (rules[size] ??= polynomialRule(Array.from({ length: size + 1 }, (_, j) => j / size))),
};
console.log(await checkBasis(boole));

const growth = defineProblem({ equations: "y' = y", initial: { y: 1 }, span: [0, 1] });
const { final } = await solve(growth, { method: ivim({ basis: boole, nodes: 41 }) });
console.log(final[0] - Math.E);
