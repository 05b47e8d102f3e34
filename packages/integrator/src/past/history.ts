import {
  abs,
  add,
  and,
  apply,
  chebyshevTransform,
  delayedIn,
  div,
  dot,
  finite,
  greater,
  integralIn,
  IvimError,
} from "@ivim/core";
import { lazy, le, lesser, lt, mul, not, or, remember, select, setAll, sub, sum, uniform } from "@ivim/core";
import type { Cell, Expr, KernelArray, KernelVector, Past, Position } from "@ivim/core";
import { denseOutput, type Step } from "../dense-output.ts";
import type { HostBinding } from "../design.ts";
import type { Recall, Run } from "../run.ts";
import type { LookUp } from "../tables.ts";
import { delayOf, Kinks, slackOf, SMOOTH, type Delay } from "./kinks.ts";
import { HEAD, Pieces } from "./pieces.ts";

/** A step that looks into itself is tried again on its own result, until what is left to change is this share of the tolerance. */
const OVERLAP = { settled: 0.05, turns: 10, hopelessError: 30 };

/** A delay that asks for more than this share of the remembered variables gets them all, which takes far less code. */
const BULK_SHARE = 1 / 16;

const putBinding: HostBinding =
  ({ system }) =>
  ([, row]) =>
    system.past().propose(row);

const integralBinding =
  (index: number): HostBinding =>
  ({ system }) =>
  ([numbers, y]) =>
    void (numbers[0] = system.past().integral(index, numbers[0], y));

/** Keeps the polynomial of each step. */
export class History implements Recall {
  readonly #run: Run;
  readonly #past: Past;
  readonly #degree: number;
  readonly #pieces: Pieces;
  readonly #kinks: Kinks;
  readonly #delays: readonly Delay[];
  /** For lookups at any other time, such as one inside a delay's own. */
  readonly #cursor: Cell;
  /** For each remembered variable: its initial value, and its slope as the last step ended. */
  readonly #known: KernelArray;
  /** Whether the attempt under way has looked into itself. Then: its turn, its last change, and how fast changes fell. */
  readonly #overlaps: Cell;
  readonly #iteration: readonly Cell[];

  constructor(run: Run, degree: number) {
    const { k, design } = run.ports;
    const past = (this.#past = design.hybrid.problem.past as Past);
    this.#run = run;
    this.#degree = degree;
    this.#pieces = new Pieces(run.ports, past.variables.length, degree);
    this.#delays = past.delays.map((time) => delayOf(time, run));
    this.#kinks = new Kinks(run, this.#pieces, this.#delays);
    this.#known = k.stateArray(2, Math.max(past.variables.length, 1));
    [this.#cursor, this.#overlaps, ...this.#iteration] = [0, 1, 2, 3, 4].map(() => k.stateCell());
  }

  begin(): void {
    this.#pieces.begin();
    for (const cell of [this.#cursor, ...this.#delays.map(({ cursor }) => cursor)]) cell.set(0);
    this.#eachChannel((channel, v) => this.#known.set(0, channel, this.#run.y.entry(v)));
    this.jump();
    this.restart();
  }

  jump(): void {
    this.#kinks.level.set(0);
    this.#kinks.drift?.set(uniform(0));
    this.#eachChannel((channel) => this.#known.set(1, channel, 0));
  }

  restart(): void {
    setAll(this.#iteration, [0, 0, 1]);
    this.#guess(this.#run.ports.span.length);
  }

  readonly plan: Kinks["plan"] = (length) => this.#kinks.plan(length);

  open(h: Expr): void {
    this.#overlaps.set(this.#past.integrals.length > 0 ? 1 : 0);
    this.#run.k.when(not(this.#iteration[0].get()), () => this.#guess(h));
  }

  review(step: Step, error: Expr): { settled: Expr; again: Expr } {
    const [{ k, ports, system }, pieces] = [this.#run, this.#pieces];
    const [turn, before, rate] = this.#iteration.map((cell) => cell.get());
    const [change, isHopeful] = [k.cell(0), le(error, select(this.#overlaps.get(), OVERLAP.hopelessError, 1))];
    k.when(and(finite(error), isHopeful), () => {
      const [increments, row] = [denseOutput(k, ports.vectors, step).increments(), pieces.row(pieces.count.get())];
      this.#eachChannel((channel, v) => {
        const [values, columns] = [[0, ...increments.map((increment) => increment.entry(v))], pieces.columns(channel)];
        const moves = chebyshevTransform(this.#degree).map((weights, order) => {
          const value = add(order === 0 ? step.y.entry(v) : 0, dot(weights, values));
          const move = k.pin(abs(sub(value, row.get(columns[order]))));
          row.set(columns[order], value);
          return move;
        });
        const size = greater(abs(step.y.entry(v)), abs(step.next.entry(v)));
        change.set(greater(change.get(), div(sum(moves), add(system.atol().entry(v), mul(system.rtol(), size)))));
      });
      change.set(select(this.#overlaps.get(), change.get(), 0));
      this.#tellHost();
    });
    const measured = select(turn, div(change.get(), before), lesser(mul(4, rate), 1));
    const left = mul(change.get(), select(lt(measured, 0.5), mul(2, measured), 1));
    const settled = or(not(change.get()), le(left, OVERLAP.settled));
    const again = and(and(not(settled), lt(turn, OVERLAP.turns)), or(lt(turn, 2), lt(measured, 0.8)));
    setAll(this.#iteration, [
      select(again, add(turn, 1), 0),
      change.get(),
      select(and(turn, before), measured, select(change.get(), measured, rate)),
    ]);
    return { settled, again };
  }

  accept({ h, y, next }: Pick<Step, "h" | "y" | "next">): () => void {
    const [{ ports }, pieces, kinks] = [this.#run, this.#pieces, this.#kinks];
    kinks.drift?.set(ports.vectors.combine(undefined, div(1, h), [1, -1], [next, y]));
    return () => {
      const own = pieces.count.get();
      pieces.row(own).set(HEAD.level, kinks.level.get());
      const slopeOf = pieces.endSlopes(own);
      this.#eachChannel((channel) => this.#known.set(1, channel, slopeOf(channel)));
      kinks.level.set(SMOOTH);
      pieces.keep((isFull) => this.#firstNeeded(isFull));
      this.#guess(h);
    };
  }

  recall(t: Expr, y: KernelVector): LookUp {
    const [{ k, ports }, { variables }] = [this.#run, this.#past];
    const [readers, shown] = [new Map<Expr, (channel: number) => Expr>(), lazy(() => ports.shown(y))];
    return (node, time) => {
      const [variable, integral] = [delayedIn(node), integralIn(node)];
      if (integral !== undefined) return ports.callHost(integralBinding(integral), [time], [shown().array])(0);
      if (variable === undefined) return undefined;
      const delay = this.#delays.find((each) => each.time === node.args[0]);
      const channel = variables.indexOf(variable);
      if (channel < 0)
        throw new IvimError(
          "unsupported",
          "Only a variable that the equations or events delay can be delayed in reduce or outputs.",
        );
      return k.pin(remember(readers, time, () => this.#readerAt(t, time, delay?.cursor ?? this.#cursor))(channel));
    };
  }

  /** For each remembered variable, by its place among them and in the state. */
  #eachChannel(body: (channel: Position, v: Position) => void): void {
    const [{ k }, { variables }] = [this.#run.ports, this.#past];
    const places = k.indices(Int32Array.from(variables));
    k.range(0, variables.length, (channel) => body(channel, places.at(channel)));
  }

  /** Once many variables have been asked for, one loop works out all. */
  #inBulk(valueOf: (channel: Position) => Expr): (channel: number) => Expr {
    const [{ k }, { length }] = [this.#run.ports, this.#past.variables];
    const all = lazy(() => {
      const values = k.workRow(length);
      k.range(0, length, (channel) => values.set(channel, valueOf(channel)));
      return values;
    });
    let asked = 0;
    return (channel) => (k.unrolls || ++asked <= length * BULK_SHARE ? valueOf(channel) : all().get(channel));
  }

  #readerAt(t: Expr, asked: Expr, cursor: Cell): (channel: number) => Expr {
    const [run, { before }] = [this.#run, this.#past];
    const [{ k, ports, system, y }, now] = [run, run.t.get()];
    const time = k.pin(lesser(asked, t));
    const slack = slackOf(run, t, time);
    // A step that starts at a kink is past it, and one that ends there is not.
    const leaning = k.pin(add(time, select(le(t, add(now, slack)), slack, mul(-1, slack))));
    this.#overlaps.set(or(this.#overlaps.get(), lt(add(now, mul(2, slack)), time)));
    const [valueOf, isEarly] = [
      this.#inBulk(this.#pieces.valuesAt(this.#pieces.find(leaning, cursor), time)),
      lt(leaning, ports.span.start),
    ];
    return (channel) => {
      const text = before[channel];
      if (text === undefined || typeof text === "number")
        return select(isEarly, text ?? this.#known.get(0, channel), valueOf(channel));
      const value = k.cell(valueOf(channel));
      k.when(isEarly, () => value.set(system.evaluate([text], lesser(time, ports.span.start), y)[0]));
      return value.get();
    };
  }

  /** Until a step has been tried, it is taken to be a straight line. */
  #guess(h: Expr): void {
    const [{ k, t, y }, pieces] = [this.#run, this.#pieces];
    const row = pieces.row(pieces.count.get());
    k.repeat(pieces.width, (column) => row.set(column, 0));
    row.set(HEAD.start, t.get());
    row.set(HEAD.length, h);
    this.#eachChannel((channel, v) => {
      const [half, [middle, tilt]] = [mul(mul(0.5, h), this.#known.get(1, channel)), pieces.columns(channel)];
      row.set(middle, add(y.entry(v), half));
      row.set(tilt, half);
    });
    this.#tellHost();
  }

  #tellHost(): void {
    if (this.#past.integrals.length === 0) return;
    const [{ k, ports }, pieces] = [this.#run, this.#pieces];
    const [row, copy] = [pieces.row(pieces.count.get()), k.array(1, pieces.width)];
    k.repeat(pieces.width, (column) => copy.set(0, column, row.get(column)));
    ports.callHost(putBinding, [0], [copy]);
  }

  /** A delay that varies may reach further back later, so rows are let go only when there is no room, and only half. */
  #firstNeeded(isFull: Expr): Expr {
    const [{ system, t, y }, delays] = [this.#run, this.#delays];
    const times = system.evaluate(
      delays.map(({ time }) => time),
      t.get(),
      y,
    );
    const oldest = times.reduce((a, b) => lesser(a, b), t.get());
    const needed = greater(sub(this.#pieces.find(oldest, this.#cursor), 1), 0);
    return delays.every(({ isConstant }) => isConstant) ? needed : select(isFull, apply("ceil", mul(0.5, needed)), 0);
  }
}
