import { abs, and, eq, lt, PRECISIONS, select, uniform, VectorSpace } from "@ivim/core";
import type { Expr, KernelVector, LoopBuilder, VectorCell } from "@ivim/core";
import type { Ports } from "../ports.ts";
import { tightened, type Tightening } from "./colonies.ts";

/** What is known of each variable is kept in the snapshot, so a larger function is not probed. */
export const MOST_PROBED = 64;
/** Below this size, the default `atol` starts to cost a variable its digits. */
const SMALL = 1e-4;
const KIND = { unknown: 0, colony: 1, other: 2 };

/** The colonies of a function. When a variable first gets small, f is taken once with it at 0, to see if it would stay there. */
export class ProbedColonies implements Tightening {
  readonly #ports: Ports;
  readonly #y: KernelVector;
  readonly #atol: VectorCell;
  readonly #rhs: (t: Expr, y: KernelVector) => KernelVector;
  readonly #kinds: VectorCell;
  /** The variables' numbers, from 1. */
  readonly #numbers: KernelVector;

  constructor(
    ports: Ports,
    k: LoopBuilder,
    y: KernelVector,
    atol: VectorCell,
    rhs: (t: Expr, y: KernelVector) => KernelVector,
  ) {
    this.#ports = ports;
    this.#y = y;
    this.#atol = atol;
    this.#rhs = rhs;
    this.#kinds = new VectorSpace(k, ports.vectors.size).stateCell();
    this.#numbers = ports.vectors.constant(ports.design.problem.names.map((_, v) => v + 1));
  }

  begin(): void {
    this.#kinds.set(uniform(KIND.unknown));
  }

  tighten(t: Expr): void {
    const [{ k, vectors, design }, kinds, y] = [this.#ports, this.#kinds, this.#y];
    const isNew = (kind: Expr, value: Expr, number: Expr): Expr =>
      select(and(eq(kind, KIND.unknown), and(value, lt(abs(value), SMALL))), number, 0);
    const next = (): Expr => vectors.largest(vectors.map(isNew, kinds, y, this.#numbers));
    k.when(this.#ports.setting("tightens"), () => {
      k.when(next(), () => k.loop(vectors.size, () => (this.#probe(t, k.pin(next())), next())));
      const [rtol, traits] = [this.#ports.setting("rtol"), PRECISIONS[design.precision]];
      this.#atol.set(
        vectors.map((kind, value) => tightened(select(eq(kind, KIND.colony), abs(value), 0), rtol, traits), kinds, y),
      );
    });
  }

  #probe(t: Expr, chosen: Expr): void {
    const [{ vectors }, numbers] = [this.#ports, this.#numbers];
    const slope = this.#rhs(
      t,
      vectors.map((value, number) => select(eq(number, chosen), 0, value), this.#y, numbers),
    );
    const kindOf = (kind: Expr, rate: Expr, number: Expr): Expr =>
      select(eq(number, chosen), select(rate, KIND.other, KIND.colony), kind);
    this.#kinds.set(vectors.map(kindOf, this.#kinds, slope, numbers));
  }
}
