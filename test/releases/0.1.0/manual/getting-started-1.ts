import { defineProblem, solve } from "ivim";

const epidemic = defineProblem({
  equations: `
    S' = -beta*S*I
    I' = beta*S*I - gamma*I
    R' = gamma*I`,
  parameters: { beta: 0.5, gamma: 0.1 },
  initial: { S: 0.999, I: 0.001, R: 0 },
  span: [0, 160],
  events: [{ when: "I'", direction: -1 }], // the peak
});

const solution = await solve(epidemic, { rtol: 1e-9 });
console.log(solution.final); // S, I and R on day 160
console.log(solution.at(30)); // and on any other day
console.log(`The peak is on day ${solution.events[0].t}`);

// Other numbers compile nothing again.
console.log((await solve(epidemic, { parameters: { beta: 0.3 } })).final);
