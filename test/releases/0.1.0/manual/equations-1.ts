import { defineProblem, solve } from "ivim";

const pendulum = defineProblem({
  equations: `
    theta'' = -damping*theta' - sin(theta) + drive
    drive = 1 < t < 2 ? push : 0   # a helper`,
  parameters: { damping: 0.1, push: 0.5 },
  initial: { theta: 1, "theta'": 0 },
  span: [0, 10],
});

const solution = await solve(pendulum);
console.log(solution.names, solution.final);
