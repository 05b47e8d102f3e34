import { defineProblem, IvimError, solve } from "ivim";

try {
  await solve(defineProblem({ equations: "y' = y^2", initial: { y: 1 }, span: [0, 2] }));
} catch (error) {
  if (!(error instanceof IvimError)) throw error;
  console.log(error.code, error.t); // step-too-small, at about 1
  console.log(error.partial.at(0.9)); // what was solved is kept
}
