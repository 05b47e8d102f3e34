import {
  abs,
  add,
  div,
  getRow,
  inverse,
  IvimError,
  lesser,
  lt,
  minus,
  mul,
  sub,
  sum,
  times,
  uniform,
} from "@ivim/core";
import type {
  Caputo,
  Complex,
  Expr,
  KernelVector,
  LoopBuilder,
  Position,
  Table,
  VectorArray,
  VectorCell,
  VectorParts,
  VectorSystem,
} from "@ivim/core";
import type { Memory, WindowMemory } from "../adaptive/linearised.ts";
import { exponentialsFor } from "./exponentials.ts";
import { ordersOf } from "./orders.ts";
import { graceAt, isInLayer, persistence, responseOf, type FractionalCollocation, type Limits } from "./rules.ts";

/** 1 GiB of numbers. */
const LARGEST_HISTORY = 2 ** 27;

const pairAt = (table: Table, row: Position, pair: number): Complex => [
  table.get(row, 2 * pair),
  table.get(row, 2 * pair + 1),
];
const partsAt = (arrays: readonly VectorArray[], mode: Position): VectorCell[] => arrays.map((part) => part.at(mode));

/** The past of a fractional problem. The mathematics is in rules.ts. */
export function fractionalMemory(
  collocation: FractionalCollocation,
  digits: number,
  k: LoopBuilder,
  system: VectorSystem,
): Memory {
  const { vectors, problem, precision } = system;
  const { shifts: sigmas, ones, ends, into } = collocation;
  const { slopes } = problem.caputo as Caputo;
  const count = collocation.nodes.length;
  const exponentials = exponentialsFor(problem, precision, digits);
  const terms = exponentials.rates.length;
  if (vectors.size * terms > LARGEST_HISTORY) {
    const message = `The history would hold ${terms} numbers for each of ${vectors.size} variables, which is over 1 GiB.`;
    throw new IvimError("limit", `${message} Use fewer variables, or a looser rtol.`);
  }
  const rates = k.table(exponentials.rates.map((rate) => [rate]));
  const modeTable = k.table(sigmas.map((sigma, m) => [...sigma, ...ones[m], ...into[2 * m], ...into[2 * m + 1]]));
  const orders = ordersOf(exponentials, k, system);
  const history = vectors.stateArray(terms);
  const [level, since] = [vectors.stateCell(), k.stateCell()];
  const firstVelocity = slopes.some((slope) => slope !== undefined) ? vectors.stateCell() : undefined;

  const reciprocal = ([re, im]: Complex, h: Expr, term: Position): Complex =>
    inverse([add(re, mul(h, rates.get(term))), im]);
  const pull = (term: Position): KernelVector => vectors.combine(level, -1, [rates.get(term)], [history.at(term)]);
  const perMode = (): VectorArray[] => [0, 1].map(() => vectors.array(sigmas.length));

  /** Sums over the exponentials, in one loop. */
  function sums(length: number, summands: (term: Position) => readonly KernelVector[]): KernelVector[] {
    const totals = Array.from({ length }, () => vectors.cell(uniform(0)));
    k.repeat(terms, (term) =>
      vectors.assign(...summands(term).map((summand, j) => [totals[j], vectors.map(add, totals[j], summand)] as const)),
    );
    return totals;
  }

  /** Sets some cells to the results of one function of some vectors. */
  function assignAll(
    cells: readonly VectorCell[],
    formula: (...entries: Expr[]) => readonly Expr[],
    ...inputs: VectorParts
  ): void {
    vectors.assign(
      ...cells.map((cell, j) => [cell, vectors.map((...entries) => formula(...entries)[j], ...inputs)] as const),
    );
  }

  function velocities(): KernelVector {
    if (!firstVelocity) return uniform(0);
    const [gained] = sums(1, (term) => [vectors.map(mul, orders.weights(term), history.at(term))]);
    return vectors.pin(vectors.map(add, firstVelocity, gained));
  }

  /** Works out each mode's shift and drift. */
  function respond(h: Expr, velocity: KernelVector, shifts: VectorArray[], drifts: VectorArray[]): void {
    k.repeat(sigmas.length, (mode) => {
      const sigma = pairAt(modeTable, mode, 0);
      const totals = sums(4, (term) => {
        const gains = reciprocal(sigma, h, term).map((part) =>
          vectors.combine(undefined, part, [1], [orders.weights(term)]),
        );
        return [...gains, ...gains.map((gain) => vectors.map(mul, pull(term), gain))];
      });
      const response = (order: Expr, speed: Expr, ...[a, b, c, d]: Expr[]): Expr[] => {
        const { shift, drift } = responseOf(order, sigma, h, {
          gain: [a, b],
          drift: [mul(h, c), mul(h, d)],
          velocity: speed,
        });
        return [...shift, ...times(drift, pairAt(modeTable, mode, 1))];
      };
      assignAll([...partsAt(shifts, mode), ...partsAt(drifts, mode)], response, orders.values, velocity, ...totals);
    });
  }

  function advanceHistory(h: Expr, excess: VectorArray[]): void {
    const forced = ends.map((end, mode) =>
      [0, 1].map((part) =>
        vectors.pin(vectors.map((re, im) => times<Expr>(end, [re, im])[part], ...partsAt(excess, mode))),
      ),
    );
    k.repeat(terms, (term) => {
      const r = sigmas.map((sigma) => reciprocal(sigma, h, term));
      const free = mul(h, sum(ends.map((end, mode) => times<Expr>(times(end, ones[mode]), r[mode])[0])));
      const weights = [...r.flatMap(([re, im]) => [re, sub(0, im)]), free];
      history.at(term).set(vectors.combine(history.at(term), 1, weights, [...forced.flat(), pull(term)]));
    });
  }

  function open(t: Expr, h: Expr, y: KernelVector): WindowMemory {
    const velocity = velocities();
    const [shifts, drifts, excess] = [perMode(), perMode(), perMode()];
    respond(h, velocity, shifts, drifts);
    const limits: Limits = { exponentials, precision, rtol: system.rtol() };
    const lasts = (order: Expr, value: Expr, atol: Expr, speed: Expr): Expr =>
      persistence(limits, order, t, h, add(abs(value), div(atol, limits.rtol)), speed);
    const lasting = vectors.pin(vectors.map(lasts, orders.values, y, system.atol(), velocity));
    const excessRows = sigmas.flatMap((_, mode) => partsAt(excess, mode));
    return {
      inLayer: k.pin(isInLayer(limits, since.get(), t, h)),
      shift: (mode) => partsAt(shifts, mode),
      slopeRows(increments) {
        k.repeat(sigmas.length, (mode) => {
          const row = getRow(modeTable, mode, 4 + 2 * count).slice(4);
          const modal = [row.slice(0, count), row.slice(count)].map((part) =>
            vectors.combine(undefined, 1, part, increments.rows),
          );
          const excessOf = (...[a, b, re, im, c, d]: Expr[]): Complex => times([a, b], minus([re, im], [c, d]));
          assignAll(partsAt(excess, mode), excessOf, ...partsAt(shifts, mode), ...modal, ...partsAt(drifts, mode));
        });
        return [...excessRows, vectors.combine(undefined, h, [1], [level])];
      },
      persistence: lasting,
      roughness(increments) {
        const highest = vectors.combine(undefined, 1, collocation.roughness, increments.rows);
        return vectors.map(
          (value, strength, share) => mul(mul(value, strength), lesser(share, 1)),
          highest,
          orders.strengths,
          lasting,
        );
      },
      accept() {
        advanceHistory(h, excess);
        level.set(vectors.combine(level, div(1, h), collocation.from[count - 1], excessRows));
        return lt(h, graceAt(limits, t));
      },
    };
  }

  return {
    start() {
      orders.start();
      firstVelocity?.set(uniform(0));
      slopes.forEach((slope, v) => slope !== undefined && firstVelocity?.setEntry(v, system.parameter(slope)));
      k.repeat(terms, (term) => history.at(term).set(uniform(0)));
      level.set(uniform(0));
    },
    restart: (t) => since.set(t),
    open,
  };
}
