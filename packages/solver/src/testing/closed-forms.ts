import type { Problem, Solution } from "@ivim/core";
import { defineProblem } from "../problem/index.ts";
import { brief, demand, peak } from "./checklist.ts";

/** A problem with a known solution, of size about 1, for any value of its parameter `k`. */
export interface ClosedForm {
  readonly title: string;
  readonly problem: Problem;
  exact(t: number, k?: number): number[];
}

// Neither starts at t = 0 or from y = 0, which would hide a forgotten offset.

/** A linear system that turns `k` radians in a unit of time. */
export function rotation(length: number, rate = 1): ClosedForm {
  return {
    title: "x' = k*y, y' = -k*x",
    problem: defineProblem({
      equations: "x' = k*y; y' = -k*x",
      parameters: { k: rate },
      initial: { x: 0.6, y: 0.8 },
      span: [1, 1 + length],
    }),
    exact(t, k = rate) {
      const [cos, sin] = [Math.cos(k * (t - 1)), Math.sin(k * (t - 1))];
      return [0.6 * cos + 0.8 * sin, 0.8 * cos - 0.6 * sin];
    },
  };
}

/** A nonlinear equation that depends on the time: as text, or as a function that shows its times to `onCall`. */
export function decay(length: number, onCall?: (t: number) => void): ClosedForm {
  const common = { parameters: { k: 0.5 }, span: [1, 1 + length] };
  return {
    title: "y' = -k*t*y^2",
    problem: onCall
      ? defineProblem({
          ...common,
          initial: [1],
          rhs(t, y, dy, p) {
            onCall(t);
            dy[0] = -p.k * t * y[0] ** 2;
          },
        })
      : defineProblem({ ...common, initial: { y: 1 }, equations: "y' = -k*t*y^2" }),
    exact: (t, k = 0.5) => [1 / (1 + (k * (t * t - 1)) / 2)],
  };
}

/** Variables that each follow their own multiple of cos t, and are drawn back to it at a rate of about `k`. */
export function ring(size: number, k: number, kind: "text" | "rhs"): ClosedForm {
  const heights = Array.from({ length: size }, (_, i) => 1 + i / size);
  const exact = (t: number): number[] => heights.map((height) => height * Math.cos(t));
  const next = (i: number): number => (i + 1) % size;
  const common = { parameters: { k }, span: [1, 3] };
  const gap = (i: number): string => `(y${i} - ${heights[i]}*cos(t))`;
  const problem =
    kind === "text"
      ? defineProblem({
          ...common,
          equations: heights.map(
            (height, i) => `y${i}' = k*(${gap(next(i))}/2 - ${height}*${gap(i)}) - ${height}*sin(t)`,
          ),
          initial: Object.fromEntries(exact(1).map((value, i) => [`y${i}`, value])),
        })
      : defineProblem({
          ...common,
          initial: exact(1),
          sparsity: heights.map((_, i) => [i, next(i)]),
          rhs(t, y, dy, p) {
            const gaps = exact(t).map((value, i) => y[i] - value);
            heights.forEach(
              (height, i) => (dy[i] = p.k * (gaps[next(i)] / 2 - height * gaps[i]) - height * Math.sin(t)),
            );
          },
        });
  return { title: `a ring of ${size} variables`, problem, exact };
}

/** The largest error at the solution's own times. */
export function errorAtNodes({ exact }: ClosedForm, { t, y }: Solution): number {
  return peak(t.map((time, i) => peak(exact(time).map((value, v) => y[v][i] - value))));
}

/** The largest error of `at`, at times that fall between the solution's own. */
export function errorBetween({ exact, problem }: ClosedForm, solution: Solution): number {
  const [start, end] = problem.span;
  const times = Array.from({ length: 101 }, (_, i) => start + ((end - start) * (i + 0.37)) / 101);
  return peak(times.map((t) => peak(solution.at(t).map((value, v) => value - exact(t)[v]))));
}

/** The tolerance holds for each step, so the errors of many steps can add up. */
export const allowedError = (rtol: number, { stats }: Solution): number => rtol * (100 + 3 * stats.steps);

/** `what` says how the error was come by. */
export function demandError({ title }: ClosedForm, error: number, most: number, what: string): void {
  demand(error <= most, `On ${title}, the error ${what} is ${brief(error)}, and should be below ${brief(most)}`);
}
