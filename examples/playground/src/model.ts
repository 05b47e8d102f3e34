import type { EquationNames } from "ivim";

export type MethodName = "adaptiveIvim" | "dop853" | "dopri5" | "ivim";

/** The settings of the paper's method. The last three are text as typed, and blank means the library's default. */
export interface Grid {
  readonly nodes: number;
  readonly iterations: string;
  readonly alpha: string;
  readonly guess: string;
}

/** All that the side panel holds. It is plain data, so that it can go to a worker. */
export interface Model {
  readonly equations: string;
  /** Parameters and initial values by name. */
  readonly values: ReadonlyMap<string, number>;
  readonly span: readonly [start: number, end: number];
  readonly method: MethodName;
  readonly rtol: number;
  readonly grid: Grid;
}

/** What a name is worth until it is given a value. An initial derivative starts at rest. */
export const valueOf = ({ values }: Pick<Model, "values">, name: string): number =>
  values.get(name) ?? (name.endsWith("'") ? 0 : 1);

/** The names whose initial values the text leaves to the page. */
export const openInitials = ({ variables, slopes, initialized = [] }: EquationNames): string[] =>
  [...variables, ...slopes].filter((name) => !initialized.includes(name));

/** A range in which to explore a value that came with none. */
export function rangeAround(value: number): [from: number, to: number] {
  return value === 0 ? [-1, 1] : [Math.min(0, 2 * value), Math.max(0, 2 * value)];
}
