import { defineProblem, solve } from "ivim";

const fromText = defineProblem({
  equations: "D^a y = 1 - y",
  parameters: { a: 1.8 },
  initial: { y: 0, "y'": 0 },
  span: [0, 5],
});

const fromFunction = defineProblem({
  rhs: (t, y, dy) => void (dy[0] = 1 - y[0]),
  orders: ["a"], // numbers, or names of parameters
  parameters: { a: 1.8 },
  initial: [0],
  initialDerivatives: [0],
  span: [0, 5],
});

console.log((await solve(fromText)).final, (await solve(fromFunction)).final);
