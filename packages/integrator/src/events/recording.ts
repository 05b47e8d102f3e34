import { add, and, le, type Cell, type Expr, type Position } from "@ivim/core";
import type { Ports } from "../ports.ts";
import type { Crossing } from "./functions.ts";
import type { KernelList } from "./list.ts";
import type { Scanner } from "./scan.ts";
import { closeIn, crosses, isPlain } from "./zeros.ts";

/** The numbers that the records of one step's events may take. */
const RECORD_ROOM = 2 ** 18;

/** The most zeros to look for in one step. After that the step is cut short, and the search goes on in the next. */
export const mostZeros = ({ design, vectors }: Ports): number =>
  design.onHost ? Math.min(Math.max(Math.floor(RECORD_ROOM / vectors.size), 8), 4096) : 64;

/** The events that are only recorded, along a step. */
export interface Recording {
  readonly events: KernelList<Crossing>;
  values(theta: Expr): Expr[];
  value(which: Position, theta: Expr): Expr;
  /** Left out, their zeros are only counted. */
  record?(index: Expr, theta: Expr): void;
}

/** Finds the zeros of events that leave the solution alone, in one step. `count` has those of all steps. */
export function recordingScanner(ports: Ports, { events, values, value, record }: Recording, count: Cell): Scanner {
  const { k, design } = ports;
  const limit = k.pin(add(count.get(), mostZeros(ports)));
  const [direction, index] = [events.constant((each) => each.direction), events.constant(({ event }) => event)];
  return {
    count: events.items.length,
    values,
    examine(seriesOf) {
      const seen = events.map(["first", "last", "swing", "plain"], (which) => {
        const series = seriesOf(which);
        return { ...series, plain: isPlain(series, design.precision) };
      });
      return {
        swing: events.reduce(add, 0, (which) => seen(which).swing),
        suffice: events.reduce(and, 1, (which) => seen(which).plain),
        take(low, high) {
          events.each((which) => {
            const { first, last } = seen(which);
            const found = crosses(direction(which), first, last);
            count.set(add(count.get(), found));
            if (!record) return;
            k.when(found, () => {
              const bracket = { low, high, atLow: first, atHigh: last };
              record(index(which), closeIn(k, (theta) => value(which, theta), bracket, design.precision).high);
            });
          });
          return le(limit, count.get());
        },
      };
    },
  };
}
