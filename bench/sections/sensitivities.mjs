import { defineProblem, solveSync } from "ivim";
import { stiffCases } from "../cases/stiff.mjs";
import { compare } from "../harness/comparison.mjs";
import { inProcess } from "../harness/work-precision.mjs";
import { cvodes } from "../peers/external.mjs";

/** @import { Compared, Options, Report, SensitivityCase } from "../types.ts" */

export { plan } from "./stiff.mjs";

export const title = "Sensitivities";

const [hires] = stiffCases;
const parameters = {
  k1: 1.71,
  k2: 0.43,
  k3: 8.32,
  k4: 0.69,
  k5: 0.035,
  k6: 8.32,
  k7: 280,
  k8: 0.69,
  k9: 0.69,
  oks: 0.0007,
};
const equations = `
  y1' = -k1*y1 + k2*y2 + k6*y3 + oks
  y2' = k1*y1 - (k2 + k3)*y2
  y3' = -(k6 + k1)*y3 + k2*y4 + k5*y5
  y4' = k3*y2 + k1*y3 - (k4 + k2)*y4
  y5' = -(k5 + k1)*y5 + k2*(y6 + y7)
  y6' = -k7*y6*y8 + k8*y4 + k1*y5 - k2*y6 + k8*y7
  y7' = k7*y6*y8 - (k2 + k8 + k9)*y7
  y8' = -k7*y6*y8 + (k2 + k8 + k9)*y7`;

/** @type {(SensitivityCase & Compared)[]} */
export const cases = [
  {
    ...hires,
    name: "HIRES, by its ten rate constants",
    problem: { ...hires.problem, equations, parameters },
    forcing: [
      ["-y0", "y0", "-y2", "y2", "-y4", "y4", 0, 0],
      ["y1", "-y1", "y3", "-y3", "y5 + y6", "-y5", "-y6", "y6"],
      [0, "-y1", 0, "y1", 0, 0, 0, 0],
      [0, 0, 0, "-y3", 0, 0, 0, 0],
      [0, 0, "y4", 0, "-y4", 0, 0, 0],
      ["y2", 0, "-y2", 0, 0, 0, 0, 0],
      [0, 0, 0, 0, 0, "-y5 * y7", "y5 * y7", "-y5 * y7"],
      [0, 0, 0, 0, 0, "y3 + y6", "-y6", "y6"],
      [0, 0, 0, 0, 0, 0, "-y6", "y6"],
      [1, 0, 0, 0, 0, 0, 0, 0],
    ],
  },
];
export { cases as parts };

/** @param {SensitivityCase} item */
export async function referenceOf(item) {
  const [{ final }] = await cvodes()[0].measure(item, [1e-13], { budget: 0, limit: 0 });
  return { reference: final };
}

/** @type {(item: SensitivityCase) => (rtol: number) => () => number[]} */
const prepare = (item) => {
  const [problem, scales] = [defineProblem(item.problem), Object.entries(parameters)];
  const fixed = { sensitivities: Object.keys(parameters), saveAt: [item.problem.span[1]] };
  return (rtol) => () => {
    const { sensitivities } = solveSync(problem, { ...fixed, rtol, atol: rtol * (item.floor ?? 1) });
    return scales.flatMap(([name, scale]) => sensitivities[name].map(([value]) => scale * value));
  };
};

export const contenders = () => [inProcess("ivim default", prepare), ...cvodes()];

export const ratios = [{ label: "Default over CVODES", ours: ["ivim default"], theirs: ["CVODES"], target: 2 }];

/** @type {(chosen: Compared[], report: Report, options: Options) => Promise<void>} */
export function run(chosen, report, options) {
  report.note(
    "The error is that of the final sensitivities, each times its parameter. CVODES is built with -O3 -march=native, gets " +
      "analytic equations for them, and counts with the better of its simultaneous and staggered correctors.",
  );
  return compare(import.meta.url, chosen, report, options);
}
