import type { Formulas } from "./kernel/form.ts";

// What a device can do for a large random sweep, so that little goes to it and little comes back.

/** How the inputs of a batch follow from its runs' indices. */
export interface Draws {
  /** The index of the batch's first run. */
  readonly first: number;
  /** Each enciphers an index into two words. */
  readonly keys: readonly (readonly number[])[];
  /**
   * One result for each input. The states are three for each key: the first word as a share of 1, the rest of 1, and
   * the second word's share. The batch's own inputs follow.
   */
  readonly formulas: Formulas;
  readonly parameters: readonly number[];
}

/** The saved values of some runs. A column is one place in one row, and has the number `place * rows + row`. */
export interface Tallied {
  /** For each column, how many values lie below the first edge, and then from each edge on. Those on a repeated edge count between its last two copies. */
  readonly counts: Uint32Array;
  /**
   * Five numbers for each column in turn, for one group of runs after another: the count, the least and the greatest
   * value, and the mean and the scatter on a scale where those are 0 and 1.
   */
  readonly moments: readonly Float64Array[];
}

/** Asks for saved values to be counted between edges, and not handed out. */
export interface Tally {
  /** Ascending, and equally many for each column. */
  readonly edges: Float64Array;
  /** A value counts if it is finite, its run's slot `status` holds `arrived`, and its row is below the run's slot `saves`. */
  readonly kept: { readonly status: number; readonly arrived: number; readonly saves: number };
  take(tallied: Tallied): void;
}
