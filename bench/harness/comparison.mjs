import { duration, rounded } from "../../scripts/format.mjs";
import { figure } from "#plot";
import { caseNamed } from "../cases/named.mjs";
import { isolated } from "./isolated.mjs";
import { bestAt, geometricMean, measureCurves, speedUp } from "./work-precision.mjs";

/** @import { Panel } from "#plot" */
/** @import { Compared, Comparison, Curve, Options, Point, Report } from "../types.ts" */

/** @param {number} value */
const power = (value) => value.toExponential(0);

/**
 * Runs in a process of its own.
 * @type {(url: string, name: string, options: Options) => Promise<Curve[]>}
 */
export async function measureCase(url, name, options) {
  /** @type {Comparison} */
  const { cases, contenders, plan, referenceOf } = await import(url);
  const item = caseNamed(cases, name);
  return measureCurves({ ...item, ...(await referenceOf?.(item)) }, contenders(options, item), plan(options));
}

/**
 * Says which peers are missing and which solves failed and, on request, lists every measurement.
 * @type {(report: Report, item: { name: string }, curves: Curve[], options: Options) => void}
 */
export function describeCurves(report, item, curves, options) {
  for (const { name, missing, points } of curves) {
    if (missing) report.note(missing);
    const failed = points.filter(({ failure }) => failure);
    if (failed.length === 0) continue;
    const { tolerance, failure } = failed[failed.length - 1];
    report.note(
      `${name} failed on ${item.name} at ${failed.length} of ${points.length} tolerances. At ${power(tolerance)}: ${failure}`,
    );
  }
  if (!options.points) return;
  /** @type {(name: string, point: Point) => string[]} */
  const row = (name, { tolerance, error, seconds }) => [
    name,
    tolerance.toPrecision(2),
    error.toExponential(1),
    duration(seconds),
  ];
  report.table(
    [item.name, "Tolerance", "Error", "Time"],
    curves.flatMap(({ name, points }) => points.map((point) => row(name, point))),
  );
}

/** @type {(result: { item: Compared, curves: Curve[] }) => Panel} */
function diagram({ item, curves }) {
  const series = curves
    .filter(({ points }) => points.length)
    .map(({ name, points }) => ({
      label: name,
      markers: true,
      dashed: !name.startsWith("ivim"),
      points: points.map(({ error, seconds }) => [Math.max(error, 1e-16), seconds]).filter(([error]) => error < 1),
    }));
  return { title: item.name, x: { label: "error", log: true }, y: { label: "seconds", log: true }, series };
}

/**
 * Runs some cases of the section at `url`, whose exports are a `Comparison`.
 * @type {(url: string, cases: Compared[], report: Report, options: Options) => Promise<void>}
 */
export async function compare(url, cases, report, options) {
  /** @type {Comparison} */
  const { cases: all, ratios } = await import(url);
  /** @type {{ item: Compared, curves: Curve[] }[]} */
  const results = [];
  for (const item of cases) {
    const curves = await isolated(import.meta.url, "measureCase", url, item.name, options);
    describeCurves(report, item, curves, options);
    results.push({ item, curves });
  }

  const families = [...new Set(results[0].curves.filter(({ missing }) => !missing).map(({ family }) => family))];
  report.note(
    "Time to reach each error, interpolated along a ladder of tolerances. A tolerance is credited with the largest " +
      "error that it or any tighter one gave. A dash: not reached within the time allowed.",
  );
  report.table(
    ["Case", "Error", ...families],
    results.flatMap(({ item, curves }) =>
      item.levels.map((level) => [
        item.name,
        power(level),
        ...families.map((family) => duration(bestAt(curves, [family], level))),
      ]),
    ),
  );

  const columns = ratios.map(({ ours, theirs, only, ...ratio }) => {
    /** @param {Compared} item */
    const isCounted = ({ name }) => only?.names.test(name) ?? true;
    const total = all.filter(isCounted).length;
    const values = results.map(({ item, curves }) =>
      isCounted(item) ? speedUp(curves, ours, theirs, only?.levels ?? item.levels) : NaN,
    );
    const known = values.filter(Number.isFinite);
    const partial = known.length < total ? `only ${known.length} of ${total} cases` : undefined;
    if (ratio.target) report.target(ratio.label, geometricMean(known), { atLeast: ratio.target, partial });
    if (ratio.worstTarget) {
      report.target(`${ratio.label}, at worst`, Math.min(...known), { atLeast: ratio.worstTarget, partial });
    }
    return { label: ratio.label, cells: [...values, geometricMean(known)], measured: known.length > 0 };
  });
  report.note("How many times faster ivim is, over the errors that both reach. Below 1 is a loss.");
  report.table(
    ["Speed-up", ...cases.map(({ name }) => name), "Geometric mean"],
    columns.filter(({ measured }) => measured).map(({ label, cells }) => [label, ...cells.map(rounded)]),
  );
  report.figure(
    "Work-precision diagrams",
    figure("Time against achieved error (lower is better)", results.map(diagram), cases.length === 4 ? 2 : undefined),
  );
}
