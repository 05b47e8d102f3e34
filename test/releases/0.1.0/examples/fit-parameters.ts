// Fits an epidemic's two rates to daily counts, with the Levenberg–Marquardt method.
import { defineProblem, solveSync } from "ivim";
import { levenbergMarquardt } from "ml-levenberg-marquardt";

const epidemic = defineProblem({
  equations: `
    S' = -infection*S*I/1000
    I' =  infection*S*I/1000 - recovery*I`,
  parameters: { infection: 0.5, recovery: 0.15 },
  initial: { S: 995, I: 5 },
  span: [0, 40],
});

/** The number infected, as a function of the day. Other parameters compile nothing, so each call is cheap. */
function model([infection, recovery]: number[]): (day: number) => number {
  // The optimiser takes differences between solves, so their error must be far below its step.
  const solution = solveSync(epidemic, { parameters: { infection, recovery }, rtol: 1e-10 });
  return (day) => solution.at(day)[1];
}

// The data are synthetic: the model at known rates, with a repeatable scatter of up to 5 %.
const truth = model([0.5, 0.15]);
const days = Array.from({ length: 40 }, (_, k) => k + 1);
const counts = days.map((day) => truth(day) * (1 + 0.05 * Math.sin(day * day)));

const fit = levenbergMarquardt({ x: days, y: counts }, model, {
  initialValues: [0.8, 0.3],
  minValues: [0.01, 0.01],
  maxValues: [3, 3],
  gradientDifference: 1e-6,
  maxIterations: 30,
});

const [infection, recovery] = fit.parameterValues;
console.log(`infection = ${infection.toFixed(4)} (the synthetic data have 0.5)`);
console.log(`recovery = ${recovery.toFixed(4)} (the synthetic data have 0.15)`);
console.log(`root mean square residual = ${Math.sqrt(fit.parameterError / days.length).toFixed(2)}`);
