import {
  abs,
  add,
  and,
  eq,
  finite,
  getAll,
  le,
  listed,
  lt,
  mul,
  not,
  or,
  PRECISIONS,
  select,
  setAll,
  sub,
} from "@ivim/core";
import type { Cell, Expr, KernelVector } from "@ivim/core";
import type { Run } from "../run.ts";
import { LIST } from "../slots.ts";
import { ahead, slackAt, sooner } from "../span.ts";
import { rounderOf } from "./decimals.ts";
import { insideOf, nextSwitch } from "./switches.ts";

/** In a low precision, this many breakpoints can fall on one time. */
const MOST_COINCIDENT = 16;

/**
 * Cuts a run's span into segments on which f is smooth. Each ends at a stop: a breakpoint, a switch in the text, a knot,
 * the time of an event, or the end of the span.
 */
export class Segments {
  readonly #run: Run;
  /** The current stop, and the number of the next planned one. */
  readonly #cells?: readonly [stop: Cell, planned: Cell];
  readonly #singular?: Cell;

  constructor(run: Run) {
    const { k, ports, bounds } = run;
    this.#run = run;
    if (ports.design.hybrid.hasStops) this.#cells = [k.stateCell(), k.stateCell()];
    if (bounds && !ports.design.problem.caputo) this.#singular = k.stateCell();
  }

  get several(): boolean {
    return this.#cells !== undefined;
  }

  get stop(): Expr {
    return this.#cells?.[0].get() ?? this.#run.ports.span.end;
  }

  /** Whether f has a pole at the start, so that no step may be taken. */
  get singular(): Expr {
    return this.#singular?.get() ?? 0;
  }

  begin(): void {
    if (this.#cells) setAll(this.#cells, [this.#run.ports.span.start, 0]);
    if (this.#singular) this.#probeEnds(this.#singular);
  }

  /** The end of the span has moved. */
  extend(): void {
    const { ports, bounds, t } = this.#run;
    bounds?.[ports.span.direction > 0 ? 1 : 0].set(ports.span.end);
    this.#cells?.[0].set(t.get());
  }

  /** Goes on to the next segment, if the run stands at a stop, or an event may have moved the next one. */
  enter(): void {
    if (!this.#cells) return;
    const [{ k, ports, system, bounds, alarm }, [stop, planned]] = [this.#run, this.#cells];
    const [t, { span }, { tests, assigned }] = [this.#run.t.get(), ports, ports.design.hybrid];
    k.when(alarm || assigned.length > 0 ? 1 : eq(t, stop.get()), () => {
      const nextPlanned = (): Expr => {
        const stops = ports.list(LIST.stops);
        return select(lt(planned.get(), stops.rows), stops.at(planned.get()), span.end);
      };
      k.loop(MOST_COINCIDENT, () => {
        const passed = and(le(ahead(span, nextPlanned(), t), 0), not(eq(t, span.end)));
        planned.set(add(planned.get(), passed));
        return passed;
      });
      const due =
        alarm && select(le(ahead(span, span.end, alarm.get()), slackAt(span, span.end)), span.end, alarm.get());
      const limit = sooner(span, nextPlanned(), due ?? span.end);
      const sides = tests && nextSwitch(k, span, t, limit, (...times) => system.evaluate(tests, t, listed(times)));
      stop.set(sides ? rounderOf(...sides, span.precision) : limit);
      if (bounds) setAll(bounds, insideOf(span, t, stop.get()));
    });
  }

  /**
   * f can be undefined at the very end of a span and harmless next to it, as sin(t)/t and Lane and Emden's equation are
   * at 0. It is then taken a few roundings inside, provided that they hold nothing: 1/t must still fail. A user's
   * function is tried at the start alone.
   */
  #probeEnds(singular: Cell): void {
    const { k, ports, system, y, bounds = [] } = this.#run;
    const { vectors, span, design } = ports;
    const inside = insideOf(span, span.start, span.end).map(k.pin);
    const justInside = inside[span.direction > 0 ? 0 : 1];
    const any = (test: (...entries: Expr[]) => Expr, ...of: KernelVector[]): Expr =>
      vectors.largest(vectors.map(test, ...of));
    const isNaN = (rate: Expr): Expr => and(not(finite(rate)), not(lt(PRECISIONS[span.precision].huge, abs(rate))));
    const isTooSteep = (rate: Expr, value: Expr, atol: Expr): Expr =>
      not(le(abs(mul(rate, sub(justInside, span.start))), add(atol, mul(system.rtol(), abs(value)))));
    const [AT_END, AT_START, INSIDE] = [0, 1, 2];
    const [probe, open] = [k.cell(design.problem.model.kind === "text" ? AT_END : AT_START), k.cell(0)];
    k.loop(3, () => {
      const which = probe.get();
      const slope = system.rhs(
        select(eq(which, AT_END), span.end, select(eq(which, AT_START), span.start, justInside)),
        y,
      );
      const opensStart = and(
        eq(which, AT_START),
        any((rate) => not(finite(rate)), slope),
      );
      open.set(or(or(open.get(), opensStart), and(eq(which, AT_END), any(isNaN, slope))));
      singular.set(and(eq(which, INSIDE), any(isTooSteep, slope, y, system.atol())));
      probe.set(add(which, 1));
      return or(eq(which, AT_END), opensStart);
    });
    setAll(
      bounds,
      getAll(bounds).map((bound, side) => select(open.get(), inside[side], bound)),
    );
  }
}
