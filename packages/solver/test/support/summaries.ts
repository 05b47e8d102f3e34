import { expect } from "vitest";

export const meanOf = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Holds a summary to the values that it is of: its moments within a share of their size, and its quantiles within 0.1% in rank. */
export function expectSummaryOf(summary, saved, within = 1e-11) {
  summary.count.forEach((count, k, { length }) => {
    const sorted = Float64Array.from(
      saved.filter((value, place) => place % length === k && Number.isFinite(value)),
    ).sort();
    const mean = meanOf(sorted);
    const sd = Math.sqrt((meanOf(sorted.map((value) => (value - mean) ** 2)) * sorted.length) / (sorted.length - 1));
    expect(count).toBe(sorted.length);
    expect(Math.abs(summary.mean[k] - mean) + Math.abs(summary.sd[k] - sd)).toBeLessThanOrEqual(
      within * (Math.abs(mean) + sd),
    );
    summary.levels.forEach((level, j) => {
      const [low, high] = [-0.001, 0.001].map(
        (by) => sorted[Math.round(Math.min(Math.max(level + by, 0), 1) * (sorted.length - 1))],
      );
      expect(summary.quantiles[j][k], `${level} at ${k}`).toBeGreaterThanOrEqual(low);
      expect(summary.quantiles[j][k], `${level} at ${k}`).toBeLessThanOrEqual(high);
    });
  });
}
