import type { Pass } from "@ivim/core";
import type { Grid } from "./grid.ts";
import type { Space } from "./space.ts";

/** A Lagrange multiplier: the linear part of one iteration. */
export interface Multiplier {
  /** The integrand that it takes is f + α·u, with one α per variable. */
  readonly alpha: readonly number[];
  /** How many vectors of its own it needs, if more than one. */
  readonly vectors?: number;
  /** Passes that replace the space's iterate by the next, from it and its integrand. */
  passes(space: Space): Pass[];
  /** Throws if iterates could settle on this grid, and yet be far from the solution. */
  checkSettling?(grid: Grid, parameters: ArrayLike<number>): void;
}
