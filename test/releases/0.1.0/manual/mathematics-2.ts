import { chebyshev, defineProblem, homotopy, solve } from "ivim";

const riccati = defineProblem({ equations: "u' = 2*u - u^2 + 1", initial: { u: 0 }, span: [0, 0.5] });
const method = homotopy({
  terms: 20,
  basis: chebyshev(),
  nodes: 33,
  onTerm: ({ term, at }) => console.log(term, at(0.5)[0]), // that term alone
});
console.log((await solve(riccati, { method })).final[0]);
