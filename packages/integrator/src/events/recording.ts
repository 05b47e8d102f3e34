import { add, and, le, type Cell, type Expr } from "@ivim/core";
import type { Ports } from "../ports.ts";
import type { Scanner } from "./scan.ts";
import { closeIn, crosses, isPlain } from "./zeros.ts";

/** The numbers that the records of one step's events may take. */
const RECORD_ROOM = 2 ** 18;

/** The most zeros to look for in one step. After that the step is cut short, and the search goes on in the next. */
export const mostZeros = ({ design, vectors }: Ports): number =>
  design.onHost ? Math.min(Math.max(Math.floor(RECORD_ROOM / vectors.size), 8), 4096) : 64;

/** An event that is only recorded. */
export interface RecordingEvent {
  readonly direction: -1 | 0 | 1;
  value(theta: Expr): Expr;
  /** Left out, its zeros are only counted. */
  record?(theta: Expr): void;
}

/** Finds the zeros of events that leave the solution alone, in one step. `count` has those of all steps. */
export function recordingScanner(ports: Ports, events: readonly RecordingEvent[], count: Cell): Scanner {
  const { k, design } = ports;
  const limit = k.pin(add(count.get(), mostZeros(ports)));
  return {
    count: events.length,
    values: (theta) => events.map(({ value }) => value(theta)),
    suffice: (all) => all.map((series) => isPlain(series, design.precision)).reduce(and),
    take(all, from, to) {
      events.forEach(({ direction, value, record }, which) => {
        const { first, last } = all[which];
        const found = crosses(direction, first, last);
        count.set(add(count.get(), found));
        if (record)
          k.when(found, () =>
            record(closeIn(k, value, { low: from, high: to, atLow: first, atHigh: last }, design.precision).high),
          );
      });
      return le(limit, count.get());
    },
  };
}
