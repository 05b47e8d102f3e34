import type { Tallied } from "@ivim/core";
import { MOST_SHARE, NO_VALUES, pooled, type Digest, type Moments } from "./digest.ts";

/** The values of many runs at one time, as counts between edges. */
export class Histogram {
  readonly #edges: Float64Array;
  readonly #counts: Float64Array;
  #moments: Moments = NO_VALUES;
  #least = Infinity;
  #greatest = -Infinity;

  constructor(edges: Float64Array) {
    this.#edges = edges;
    this.#counts = new Float64Array(edges.length + 1);
  }

  /** Takes in one column of what a device has tallied. */
  add({ counts, moments }: Tallied, column: number): void {
    const bins = this.#counts.length;
    for (let bin = 0; bin < bins; bin++) this.#counts[bin] += counts[column * bins + bin];
    for (const groups of moments)
      for (let at = 5 * column; at < groups.length; at += (5 * counts.length) / bins) {
        const [count, least, greatest, mean, scatter] = groups.subarray(at, at + 5);
        if (count === 0) continue;
        const range = greatest - least;
        this.#moments = pooled(this.#moments, { count, mean: least + range * mean, scatter: range ** 2 * scatter });
        [this.#least, this.#greatest] = [Math.min(this.#least, least), Math.max(this.#greatest, greatest)];
      }
  }

  /** The values of a bin are taken to be spread evenly over it. */
  digest(): Digest {
    const [{ count }, least, greatest] = [this.#moments, this.#least, this.#greatest];
    if (count === 0) return NO_VALUES;
    const within = (edge: number): number => Math.min(Math.max(edge, least), greatest);
    const [centres, weights] = [[least], [1]];
    let before = 0;
    this.#counts.forEach((all, bin) => {
      // The first value and the last stand alone.
      const inner = Math.min(before + all, count - 1) - Math.max(before, 1);
      const [from, to] = [this.#edges[bin - 1] ?? least, this.#edges[bin] ?? greatest].map(within);
      const pieces = Math.min(Math.ceil((2 * inner) / (MOST_SHARE.ofAll * count)), inner);
      for (let piece = 0; piece < pieces; piece++) {
        centres.push(from + ((to - from) * (piece + 0.5)) / pieces);
        weights.push(inner / pieces);
      }
      before += all;
    });
    if (count > 1) {
      centres.push(greatest);
      weights.push(1);
    }
    return { ...this.#moments, centres: Float64Array.from(centres), weights: Float64Array.from(weights) };
  }
}
