// The shapes that the benchmark's modules pass to one another.
import type { EquationSpec, ProblemSpec, TextSpec } from "ivim";
import type { openReport } from "./harness/report.mjs";

export type Report = ReturnType<typeof openReport>;

/** The command line's options that sections read. */
export interface Options {
  quick: boolean;
  points: boolean;
  "final-only": boolean;
}

/** A part of a section that measures and reports by itself. */
export interface Part {
  name: string;
  run(report: Report, options: Options): Promise<void>;
}

/** A module in sections/. One that has `run` is handed the chosen parts, which then need only names. */
export interface Section {
  title: string;
  parts: Part[];
  run?(chosen: { name: string }[], report: Report, options: Options): Promise<void>;
}

/** What a solver's output is scored against. */
export interface Reference {
  /** The final state, or the saved states one after another. */
  reference: number[];
  /** The size below which an error counts as absolute. Every solver gets atol = floor × rtol. */
  floor?: number;
  /** What each entry's error is relative to, if not its own size. */
  sizes?: number[];
}

/** A problem that ivim can be timed on. */
export interface Case extends Reference {
  name: string;
  problem: ProblemSpec;
  saveAt?: number[];
}

/** An expression that JavaScript, C++ and Python all read. */
export type Formula = string | number;

/** A problem as text for ivim, and as formulas for the peers. */
export interface Formulas {
  problem: TextSpec;
  helpers?: Record<string, Formula>;
  rates: Formula[];
  jacobian?: Formula[][];
  runs?: Runs;
}

/** The entries of a matrix's column that can be nonzero, by rising row. */
export type SparseColumn = { row: number; formula: string }[];

export type PeerCase = Omit<Case, "problem"> & Formulas;

/** A case on which solvers are compared at each of some errors. */
export type Compared = Reference & { name: string; levels: number[] };
export type ComparedCase = PeerCase & Compared;
/** `forcing` has the derivatives of the rates by each parameter. */
export type SensitivityCase = PeerCase & { forcing: Formula[][] };
export type FractionalCase = ComparedCase & { orders: number[] };
export type NetworkCase = ComparedCase & { saveAt: number[]; sparseJacobian: SparseColumn[] };
export type FieldCase = Compared & { problem: EquationSpec; dimensions: number; cells: number };
export type SweepCase = PeerCase & { runs: Runs };

/** Evenly spaced values of a parameter. Every `stride`th run is scored. */
export interface Runs {
  parameter: string;
  from: number;
  to: number;
  count: number;
  stride: number;
}

/** In seconds: how long to repeat a solve, and the time of one above which no tighter tolerance is tried. */
export interface TimeLimits {
  budget: number;
  limit: number;
}

export interface Plan extends TimeLimits {
  tolerances: number[];
  rounds: number;
}

/** One tolerance's outcome. A failure takes infinite time. */
export interface Measurement {
  seconds: number;
  final: number[];
  failure?: string;
}

export interface Traits {
  /** Of a family's contenders, the best counts. */
  family?: string;
  /** Its own tolerances and number of rounds, in place of the plan's. */
  ladder?: number[];
  rounds?: number;
  /** Why it cannot run, and how to get it. */
  missing?: string;
}

export interface Contender<C = PeerCase> extends Traits {
  name: string;
  measure: (item: C, tolerances: number[], limits: TimeLimits) => Measurement[] | Promise<Measurement[]>;
}

export interface Point {
  tolerance: number;
  error: number;
  seconds: number;
  failure?: string;
}

export interface Curve {
  name: string;
  family: string;
  missing?: string;
  points: Point[];
}

/** How many times faster the best of `ours` is than the best of `theirs`. */
export interface Ratio {
  label: string;
  ours: string[];
  theirs: string[];
  /** The least speed-up wanted in the geometric mean. */
  target?: number;
  /** The least speed-up wanted on any one case. */
  worstTarget?: number;
  /** Keeps it to some cases and errors. */
  only?: { names: RegExp; levels: number[] };
}

/** A section's exports that `compare` uses. */
export interface Comparison {
  cases: Compared[];
  contenders(options: Options, item: Compared): Contender<Compared>[];
  plan(options: Options): Plan;
  ratios: Ratio[];
  /** For cases whose reference has to be computed. */
  referenceOf?(item: Compared): Promise<Reference>;
}
