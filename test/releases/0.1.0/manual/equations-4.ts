import { defineProblem, solve } from "ivim";

const ball = defineProblem({
  equations: "h' = v; v' = -9.81",
  parameters: { bounce: 0.8 },
  initial: { h: 1, v: 0 },
  span: [0, 2],
  events: [{ when: "h < 0", then: "v = -bounce*v" }],
});

console.log((await solve(ball)).events.map(({ t }) => t));
