import { NeedsLoops, type LinearShape, type LinearSolver } from "@ivim/core";
import { adaptiveIvim } from "@ivim/methods";
import type { Solver } from "../solver.ts";
import { brief, demand, demandClose, peak, runChecks, type Check } from "./checklist.ts";
import { demandError, errorAtNodes, ring } from "./closed-forms.ts";
import { runRounds, type Answer, type LinearTrial, type Matrix, type Round } from "./linear-rig.ts";
import { jacobianAt, knownRound, listOf, matrixOf, PATTERNS, productOf, type KnownRound } from "./linear-systems.ts";

const REAL: LinearShape = { count: 1, parts: 1, lasting: true };
const COMPLEX: LinearShape = { ...REAL, parts: 2 };
/** What an iterative solver reaches at the rounds' weights, with room to spare. */
const ACCURACY = 1e-4;
/** Several times what the stiff problems need. With a solver that does not work, they need thousands. */
const MOST_STIFF_STEPS = 600;

const usualMatrix = (size = 6): Matrix => matrixOf(size, PATTERNS.banded);

function demandSolved({ x, solved }: Answer, known: KnownRound, where: string): void {
  known.x.forEach((parts, which) => {
    const system = known.x.length > 1 ? `${where}, in matrix ${which}` : where;
    demand(solved[which], `${system}, an easy system was not solved`);
    parts.forEach((wanted, part) =>
      demandClose(x[which][part], wanted, ACCURACY, (i) => `${system}, ${part ? "the imaginary part of " : ""}x[${i}]`),
    );
  });
}

function systemChecks(solver: LinearSolver): Check[] {
  function demandSolves(where: string, matrix: Matrix, shape: LinearShape, unrolled = false): void {
    const round = knownRound(matrix, shape, 0);
    demandSolved(runRounds(solver, { matrix, shape, unrolled, rounds: [round] })[0], round, where);
  }
  return [
    {
      name: "real systems",
      advice: "solve() gives the x of (S − hJ) x = b. The entries of J are numbered column by column.",
      vital: true,
      run: () => demandSolves("With 6 unknowns", usualMatrix(), REAL),
    },
    {
      name: "complex systems",
      advice: "With two parts, S, b and x each have a real and an imaginary part. J stays real.",
      vital: true,
      run: () => demandSolves("With 6 unknowns", usualMatrix(), COMPLEX),
    },
    {
      name: "several matrices",
      advice: "Each of shape.count matrices has its own shift, and needs its own factors.",
      run: () => demandSolves("With 3 matrices", usualMatrix(), { ...COMPLEX, count: 3 }),
    },
    {
      name: "systems that do not last",
      advice: "They are opened inside an attempt, and their start() is not called.",
      run: () => demandSolves("Inside an attempt", usualMatrix(), { ...COMPLEX, count: 2, lasting: false }),
    },
    {
      name: "loops written out",
      advice: "Where k.unrolls, a workRow keeps nothing beyond its block. Throw NeedsLoops to be given loops.",
      run() {
        try {
          for (const lasting of [true, false])
            demandSolves("With 3 unknowns", usualMatrix(3), { count: 2, parts: lasting ? 1 : 2, lasting }, true);
          return true;
        } catch (error) {
          if (error instanceof NeedsLoops) return false;
          throw error;
        }
      },
    },
    {
      name: "awkward sizes",
      advice: "Look at the ends of loops, and at rows that are padded to an even length.",
      run: () => [1, 2, 33].forEach((size) => demandSolves(`At size ${size}`, usualMatrix(size), REAL)),
    },
    {
      name: "patterns",
      advice: "The pattern need be neither narrow nor symmetric, and the factors have entries that J has not.",
      run() {
        for (const [name, pattern] of Object.entries(PATTERNS))
          demandSolves(`On the ${name} pattern`, matrixOf(13, pattern), REAL);
      },
    },
    {
      name: "a missing diagonal",
      advice: "S is on the diagonal even where J has no entry, and J may have none at all.",
      run() {
        const beside = matrixOf(6, (i, j) => Math.abs(i - j) === 1);
        demandSolves("With entries only beside the diagonal", beside, REAL);
        demandSolves(
          "With no entries",
          matrixOf(3, () => false),
          REAL,
        );
      },
    },
  ];
}

function conductChecks(solver: LinearSolver): Check[] {
  const matrix = usualMatrix();
  const known = (seed: number, given?: Partial<Round>): KnownRound => knownRound(matrix, REAL, seed, given);
  const answersTo = (rounds: LinearTrial["rounds"]): Answer[] => runRounds(solver, { matrix, shape: REAL, rounds });
  return [
    {
      name: "refactorisation",
      advice: "Keep J until the next linearise(), and the factors until the next factorise(), in state of your own.",
      run() {
        const first = known(0);
        const { point, factors } = first;
        const [again, reshifted, moved] = [known(1, { point, factors }), known(3, { point }), known(4)];
        const kept = { ...again, point: undefined, factors: undefined };
        const answers = answersTo([first, kept, { ...reshifted, point: undefined }, moved]);
        demandSolved(answers[1], again, "With the factors of the step before");
        demandSolved(answers[2], reshifted, "With a new h and S on the same Jacobian");
        demandSolved(answers[3], moved, "With a new Jacobian");
      },
    },
    {
      name: "entries",
      advice: "If there are entries, they stay those of J, unscaled and in the order of the sparsity.",
      run() {
        const round = known(0);
        const [{ entries }] = answersTo([round]);
        if (entries) demandClose(entries, jacobianAt(matrix, round.point), ACCURACY, (entry) => `Entry ${entry}`);
        return entries !== undefined;
      },
    },
    {
      name: "NaN is loud",
      advice: "Let NaN or infinity reach x, or give solved as 0. Nothing of it may be left after the next factorise().",
      run() {
        const sound = known(0);
        const spoilt = (values: readonly number[]): number[][][] => [
          [values.map((value, i) => (i === 2 ? NaN : value))],
        ];
        const faults: Record<string, Round> = {
          "NaN in b": { ...sound, b: spoilt(sound.b[0][0]) },
          "NaN in S": { ...sound, factors: { ...sound.factors, shifts: spoilt(sound.factors.shifts[0][0]) } },
          "a matrix of zeros": { ...sound, factors: { h: 0, shifts: [[sound.weights.map(() => 0)]] } },
        };
        const answers = answersTo(Object.values(faults).flatMap((round) => [round, sound]));
        Object.keys(faults).forEach((fault, index) => {
          const { x, solved } = answers[2 * index];
          demand(!solved[0] || !Number.isFinite(peak(x[0][0])), `With ${fault}, x is finite and counts as solved`);
          demandSolved(answers[2 * index + 1], sound, `After ${fault}`);
        });
      },
    },
    {
      name: "solved is true",
      advice: "An iteration that stops short must give solved as 0, so that the scheme shortens its step.",
      run() {
        const size = 101;
        const diffusion = matrixOf(
          size,
          (i, j) => Math.abs(i - j) <= 1,
          (i, j) => (i === j ? -2 : 1),
        );
        const factors = { h: 1e3, shifts: [[listOf(size, () => 1)]] };
        const round = knownRound(diffusion, REAL, 0, { point: { t: 1, y: listOf(size, () => 1) }, factors });
        const [{ x, solved }] = runRounds(solver, { matrix: diffusion, shape: REAL, rounds: [round] });
        const residuals = productOf(diffusion, round, x)[0][0].map((value, i) => value - round.b[0][0][i]);
        const norm = Math.hypot(...residuals.map((value, i) => value * round.weights[i])) / Math.sqrt(size);
        demand(!solved[0] || norm < 1, `A hard system counts as solved, with a weighted residual of ${brief(norm)}`);
      },
    },
  ];
}

function stiffChecks(linearSolver: LinearSolver, solver: Solver): Check[] {
  const check = (name: string, size: number, kind: "text" | "rhs", multiplier: "auto" | "linearised"): Check => ({
    name,
    advice: "In a solve, f and J come from the problem, and a slope is good only until f is next taken.",
    async run() {
      const form = ring(size, 1e5, kind);
      const options = { method: adaptiveIvim({ multiplier }), rtol: 1e-6, atol: 1e-6, maxSteps: MOST_STIFF_STEPS };
      const solution = await solver.solve(form.problem, { ...options, linearSolver });
      demandError(form, errorAtNodes(form, solution), 1e-4, "at the solution's times");
    },
  });
  // The first takes Radau windows, and the second the backward differentiation formulas.
  return [check("a stiff solve of text", 3, "text", "linearised"), check("a stiff solve of an rhs", 51, "rhs", "auto")];
}

/**
 * Checks a linear solver on the CPU: systems with known solutions in every shape, at awkward sizes and on many patterns;
 * refactorisation; loud failures; and stiff solves. Resolves to the names of the checks, or rejects with all that failed.
 */
export async function checkLinearSolver(linearSolver: LinearSolver): Promise<string[]> {
  return runChecks(linearSolver, "linearSolver", (solver) => [
    ...systemChecks(linearSolver),
    ...conductChecks(linearSolver),
    ...stiffChecks(linearSolver, solver),
  ]);
}
