import type { Column } from "@ivim/core";
import { OUTPUT } from "@ivim/integrator";
import { columnsOf, type Chunk, type ColumnType } from "./chunk.ts";
import { Digester, merged, NO_VALUES, Workbench, type Digest } from "./digest.ts";
import { Histogram } from "./histogram.ts";
import type { Plan } from "./plan.ts";
import { summaryOf, type Summary } from "./summary.ts";
import { emptyTally } from "./tally.ts";

/** Sums a sweep's saved values up, chunk by chunk. */
export interface Summariser {
  /** Where a chunk is to leave them. No chunk is longer than the first. */
  lend(count: number): Partial<Pick<Chunk, "saved" | "tally">>;
  add(chunk: Chunk): void;
  digest(column: number): Digest;
}

const namesOf = ({ job: { outputs, problem } }: Plan): readonly string[] =>
  outputs ? [...outputs.keys()] : problem.names.slice(0, problem.shown);

/** Reads the values. With none saved, it takes the final state. */
export function hostSummariser(plan: Plan, Type: ColumnType): Summariser {
  const [{ rows }, times, places, bench] = [plan, plan.job.saveAt?.length ?? 1, namesOf(plan).length, new Workbench()];
  const digesters = Array.from({ length: places * times }, () => new Digester(bench));
  // The arrays of the chunks under way, the oldest first, and of those that are done.
  const [lent, spare]: ((place: number) => Column)[][] = [[], []];
  return {
    lend(count) {
      const columns = spare.pop() ?? columnsOf(Type, rows.width, count * rows.count);
      lent.push(columns);
      return { saved: (place) => columns(place).subarray(0, count * rows.count) };
    },
    add(chunk) {
      for (let place = 0; place < places; place++) {
        const values = chunk.width > 0 ? chunk.saved(place) : chunk.column(OUTPUT.final + place);
        for (let k = 0; k < times; k++) digesters[place * times + k].add(values, k, times);
      }
      spare.push(...lent.splice(0, 1));
    },
    digest: (column) => digesters[column].digest(),
  };
}

/** Has the device count the values between edges. */
export function deviceSummariser({ rows }: Plan, edges: Float64Array): Summariser {
  const [columns, bench] = [rows.count * rows.width, new Workbench()];
  const each = edges.length / columns;
  const histograms = Array.from({ length: columns }, (_, k) => new Histogram(edges.subarray(k * each, (k + 1) * each)));
  const others = histograms.map(() => NO_VALUES);
  return {
    lend: () => ({ tally: emptyTally(edges) }),
    add({ tally }) {
      tally?.tallied.forEach((tallied) => histograms.forEach((histogram, column) => histogram.add(tallied, column)));
      tally?.digesters.forEach((digester, k) => (others[k] = merged(others[k], digester.digest(), bench)));
    },
    digest: (k) => (others[k].count > 0 ? merged(histograms[k].digest(), others[k], bench) : histograms[k].digest()),
  };
}

export function summariesOf(plan: Plan, summariser: Summariser): Record<string, Summary> {
  const times = plan.job.saveAt?.length ?? 1;
  const digestsOf = (place: number): Digest[] =>
    Array.from({ length: times }, (_, k) => summariser.digest(place * times + k));
  return Object.fromEntries(namesOf(plan).map((name, place) => [name, summaryOf(digestsOf(place), plan.levels ?? [])]));
}
