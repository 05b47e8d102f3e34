import { IvimError, validate } from "@ivim/core";
import * as z from "zod/mini";

/** An explicit Runge–Kutta method with an embedded one for its error. */
export interface Tableau {
  readonly name?: string;
  /** The order of `b`. That of `bHat` is taken to be one less. */
  readonly order: number;
  /** One row per stage. The zeros on and above the diagonal can be left out. */
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
  readonly bHat: readonly number[];
  /** Left out, the sums of the rows of `a`. */
  readonly c?: readonly number[];
}

/** A tableau, ready to step with. Its last stage is the slope at the end of the step, and starts the next one. */
export interface Pair {
  readonly name: string;
  readonly errorOrder: number;
  readonly a: readonly (readonly number[])[];
  readonly c: readonly number[];
  readonly error: readonly number[];
  /** Further estimates, to be blended with `error`. */
  readonly blended?: {
    /** Of lower order. Its ratio to `error` tells how much smaller than both the true error is. */
    readonly coarse: readonly number[];
    /** The difference of two slopes at one time, which is large where the step is long beside the fastest rate. */
    readonly stiffness: readonly number[];
    /** These are not small where `error` is so by accident. */
    readonly nullRules: readonly (readonly number[])[];
  };
  /** The degree of the interpolant. */
  readonly degree: number;
  /** Further stages, and the weights of all stages at θ. Without it, a shorter step gives the state at θ. */
  readonly dense?: Pick<Pair, "a" | "c"> & {
    weights(theta: number): readonly number[];
    /** Weights that show how far the interpolant can be trusted. */
    readonly check?: readonly number[];
  };
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 1e-9;

function faultOf({ a, b, bHat, c, order }: Required<Omit<Tableau, "name">>): string | undefined {
  if ([b, bHat, c].some((row) => row.length !== a.length))
    return `b, bHat and c need ${a.length} entries each, as a has ${a.length} rows`;
  if (a.some((row, i) => row.slice(i).some((entry) => entry !== 0))) return "a must be zero on and above its diagonal";
  if (a.some((row, i) => !isNear(total(row), c[i]))) return "each row of a must add up to its entry in c";
  if (c.some((node) => node < -1e-9 || node > 1 + 1e-9)) return "c must lie between 0 and 1";
  if (!isNear(total(bHat), 1)) return "bHat must add up to 1";
  if (b.every((weight, i) => weight === bHat[i])) return "bHat must differ from b, or there is no error estimate";
  for (let power = 0; power < order; power++) {
    if (!isNear(total(b.map((weight, i) => weight * c[i] ** power)), 1 / (power + 1))) {
      return `b does not have order ${order}: it integrates t^${power} wrongly`;
    }
  }
  return undefined;
}

/** Checks a user's tableau and completes it. */
export function pairOf(tableau: Tableau): Pair {
  const numbers = z.array(z.number());
  const schema = z.strictObject({
    name: z.optional(z.string()),
    order: z.int().check(z.gte(1), z.lte(14)),
    a: z.array(numbers).check(z.minLength(1), z.maxLength(40)),
    b: numbers,
    bHat: numbers,
    c: z.optional(numbers),
  });
  const { name = "custom", order, a, b, bHat, c = a.map(total) } = validate(schema, tableau, "The tableau");
  const fault = faultOf({ a, b, bHat, c, order });
  if (fault) throw new IvimError("invalid-input", `In the tableau, ${fault}.`);
  const rows = a.map((row, i) => row.slice(0, i));
  const endsAtNext = b.every((weight, j) => weight === (rows[rows.length - 1][j] ?? 0));
  return {
    name,
    errorOrder: order,
    a: endsAtNext ? rows : [...rows, b],
    c: endsAtNext ? c : [...c, 1],
    error: b.map((weight, j) => weight - bHat[j]),
    degree: order,
  };
}
