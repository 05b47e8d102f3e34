// Problems as plain functions. They are written out, since they also run where generated code is forbidden.
import { initialState } from "./formulas.mjs";
import { caseNamed } from "./named.mjs";
import { nonstiffCases } from "./nonstiff.mjs";
import { stiffCases } from "./stiff.mjs";

/** @import { FunctionSpec, JacobianFunction, RhsFunction } from "ivim" */
/** @import { Case, PeerCase } from "../types.ts" */

const { PI, cos, exp, sin } = Math;

/** @type {(item: PeerCase, name: string, functions: Pick<FunctionSpec, "rhs" | "jacobian">) => Case} */
function restated(item, name, functions) {
  const { problem, reference, floor } = item;
  return { name, problem: { ...functions, initial: initialState(item), span: problem.span }, reference, floor };
}

export const lorenzRhs = restated(caseNamed(nonstiffCases, "Lorenz"), "Lorenz, rhs", {
  rhs(_, y, dy) {
    dy[0] = 10 * (y[1] - y[0]);
    dy[1] = y[0] * (28 - y[2]) - y[1];
    dy[2] = y[0] * y[1] - (8 / 3) * y[2];
  },
});

/** @type {RhsFunction} */
function hiresRates(_, y, dy) {
  const binding = 280 * y[5] * y[7];
  dy[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  dy[1] = 1.71 * y[0] - 8.75 * y[1];
  dy[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  dy[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  dy[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
  dy[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  dy[6] = binding - 1.81 * y[6];
  dy[7] = -dy[6];
}

/** @type {JacobianFunction} */
function hiresJacobian(_, y, J) {
  J[0][0] = -1.71;
  J[0][1] = 0.43;
  J[0][2] = 8.32;
  J[1][0] = 1.71;
  J[1][1] = -8.75;
  J[2][2] = -10.03;
  J[2][3] = 0.43;
  J[2][4] = 0.035;
  J[3][1] = 8.32;
  J[3][2] = 1.71;
  J[3][3] = -1.12;
  J[4][4] = -1.745;
  J[4][5] = 0.43;
  J[4][6] = 0.43;
  J[5][3] = 0.69;
  J[5][4] = 1.71;
  J[5][5] = -280 * y[7] - 0.43;
  J[5][6] = 0.69;
  J[5][7] = -280 * y[5];
  J[6][5] = 280 * y[7];
  J[6][6] = -1.81;
  J[6][7] = 280 * y[5];
  J[7][5] = -280 * y[7];
  J[7][6] = 1.81;
  J[7][7] = -280 * y[5];
}

const hires = caseNamed(stiffCases, "HIRES");
export const hiresRhs = restated(hires, "HIRES, rhs", { rhs: hiresRates });
export const hiresWithJacobian = restated(hires, "HIRES, rhs and jacobian", {
  rhs: hiresRates,
  jacobian: hiresJacobian,
});

/**
 * A sum of modes of the second difference on `count` points between fixed ends, which gives exact solutions.
 * @param {number} count
 * @param {number[]} modes
 * @param {(frequency: number) => number} amplitude A mode's eigenvalue is −frequency².
 */
function sumOfModes(count, modes, amplitude) {
  const angles = modes.map((mode) => (PI * mode) / (count + 1));
  return Array.from({ length: count }, (_, i) =>
    angles.reduce((sum, angle) => sum + amplitude(2 * sin(angle / 2)) * sin(angle * (i + 1)), 0),
  );
}

const MASSES = 100;

/** @param {number} t */
const chainAt = (t) => [
  ...sumOfModes(MASSES, [1, 20, 70], (frequency) => cos(frequency * t)),
  ...sumOfModes(MASSES, [1, 20, 70], (frequency) => -frequency * sin(frequency * t)),
];

/** @type {Case} Masses joined by springs: all positions, and then all velocities. */
export const chainRhs = {
  name: "Chain of 200, rhs",
  problem: {
    rhs(_, y, dy) {
      for (let i = 0; i < MASSES; i++) {
        dy[i] = y[MASSES + i];
        dy[MASSES + i] = (i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < MASSES - 1 ? y[i + 1] : 0);
      }
    },
    initial: chainAt(0),
    span: [0, 50],
  },
  reference: chainAt(50),
};

const CELLS = 2000;
const DIFFUSION = (CELLS + 1) ** 2;

/** @param {number} t */
const heatAt = (t) => sumOfModes(CELLS, [1, 4, 30], (frequency) => exp(-DIFFUSION * frequency ** 2 * t));

/** @type {Case} */
export const heatRhs = {
  name: "Heat in 2,000 cells, rhs and band",
  problem: {
    rhs(_, u, du) {
      for (let i = 0; i < CELLS; i++)
        du[i] = DIFFUSION * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i < CELLS - 1 ? u[i + 1] : 0));
    },
    initial: heatAt(0),
    band: { lower: 1, upper: 1 },
    span: [0, 0.1],
  },
  reference: heatAt(0.1),
};
