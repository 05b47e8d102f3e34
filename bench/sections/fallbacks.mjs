import { rungeKutta } from "ivim";
import { duration } from "../../scripts/format.mjs";
import { fractionalCases } from "../cases/fractional.mjs";
import { chainRhs, heatRhs, hiresRhs, hiresWithJacobian, lorenzRhs } from "../cases/functions.mjs";
import { caseNamed } from "../cases/named.mjs";
import { networkCase } from "../cases/networks.mjs";
import { nonstiffCases } from "../cases/nonstiff.mjs";
import { stiffCases } from "../cases/stiff.mjs";
import { isolated, isolatedWithoutGeneratedCode } from "../harness/isolated.mjs";
import { measureCurves } from "../harness/work-precision.mjs";
import { networkReference } from "../peers/external.mjs";
import { ivimSolve } from "../peers/ivim.mjs";
import { sundials } from "../peers/sundials.mjs";

/** @import { Case, Options, Point, Reference, Report } from "../types.ts" */

export const title = "Plain functions, and no generated code";

const TOLERANCE = 1e-6;
const [DEFAULT, RK] = ["default", "`rungeKutta()`"];

const lorenzText = { ...caseNamed(nonstiffCases, "Lorenz"), name: "Lorenz, text" };
const networkText = { ...networkCase(100), name: "Network of 100, text" };

/** @type {Case[]} */
const NONSTIFF = [lorenzRhs, chainRhs, lorenzText];

/** @type {Case[]} */
export const parts = [
  lorenzRhs,
  chainRhs,
  hiresRhs,
  hiresWithJacobian,
  heatRhs,
  lorenzText,
  { ...caseNamed(stiffCases, "HIRES"), name: "HIRES, text" },
  networkText,
  { ...caseNamed(fractionalCases, "Nonlinear"), name: "Fractional, text" },
];

/**
 * Runs in a process of its own.
 * @type {(name: string, method: string, computed: Reference | undefined, options: Options) => Promise<Point>}
 */
export async function measureSolve(name, method, computed, options) {
  const item = { ...caseNamed(parts, name), ...computed };
  const solver = ivimSolve(method, options, method === RK ? rungeKutta() : undefined);
  const plan = {
    tolerances: [TOLERANCE],
    rounds: options.quick ? 2 : 10,
    budget: options.quick ? 0.02 : 0.04,
    limit: Infinity,
  };
  const [{ points }] = await measureCurves(item, [solver], plan);
  return points[0];
}

/** @param {Report} report */
async function referenceOfNetwork(report) {
  const { missing } = sundials();
  if (!missing) return networkReference(networkText);
  report.note(`The network's error needs a reference from CVODE. ${missing}`);
  return { reference: [NaN] };
}

/** @type {(chosen: Case[], report: Report, options: Options) => Promise<void>} */
export async function run(chosen, report, options) {
  const rows = [];
  for (const item of chosen) {
    const computed = item === networkText ? await referenceOfNetwork(report) : undefined;
    for (const method of NONSTIFF.includes(item) ? [DEFAULT, RK] : [DEFAULT]) {
      const row = [item.name, method];
      for (const call of [isolated, isolatedWithoutGeneratedCode]) {
        /** @type {Point} */
        const { seconds, error, failure } = await call(
          import.meta.url,
          "measureSolve",
          item.name,
          method,
          computed,
          options,
        );
        if (failure) report.note(`${item.name} failed with ${method}: ${failure}`);
        row.push(duration(seconds), Number.isFinite(error) ? error.toExponential(1) : "–");
      }
      rows.push(row);
    }
  }
  report.note(
    `Warm \`solveSync\` calls with \`rtol: ${TOLERANCE.toExponential()}\`, each in a process of its own. "Strict" has no ` +
      "`eval`, `new Function` or WebAssembly, as under a strict Content-Security-Policy.",
  );
  report.table(["Case", "Method", "Time", "Error", "Strict: time", "Strict: error"], rows);
}
