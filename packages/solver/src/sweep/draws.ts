import { add, apply, clamp, mul, parameter, sqrt, state, sub, threefry } from "@ivim/core";
import type { Expr } from "@ivim/core";
import { algebra } from "../algebra.ts";
import type { Distribution } from "./distributions.ts";

/** Two uniform numbers: `share`, with its logarithm and the rest of 1; and `turn`. */
type Shares = Record<"share" | "logarithm" | "rest" | "turn", Expr>;

/** A word as a share of 1, strictly between the ends. */
const shareOf = (word: number): number => (word + 0.5) / 2 ** 32;

/** Box and Muller's. */
const scoreOf = ({ logarithm, turn }: Shares): Expr =>
  mul(sqrt(mul(-2, logarithm)), apply("cos", mul(2 * Math.PI, turn)));

const FORMULAS: Record<Distribution["distribution"], Drawn["formula"]> = {
  uniform: ({ share, rest }, [from, to]) => clamp(add(mul(rest, from), mul(share, to)), from, to),
  normal: (shares, [mean, sd]) => add(mean, mul(sd, scoreOf(shares))),
  logNormal: (shares, [median, sigma]) => mul(median, apply("exp", mul(sigma, scoreOf(shares)))),
};

function numbersOf(given: Distribution): number[] {
  if (given.distribution === "uniform") return [given.from, given.to];
  return given.distribution === "normal" ? [given.mean, given.sd] : [given.median, given.sigma];
}

/** The values of one name. They depend on neither the other names nor their order. */
export interface Drawn {
  readonly key: readonly number[];
  /** A value, from what stands for `numbers`. */
  formula(shares: Shares, numbers: readonly Expr[]): Expr;
  readonly numbers: readonly number[];
  /** The least and the greatest value that can come. */
  readonly extremes: readonly number[];
  draw(run: number): number;
}

export function drawnFrom(distribution: Distribution, seed: number, name: string): Drawn {
  const [words, shares, value] = [new Uint32Array(2), new Float64Array(2), new Float64Array(1)];
  let key = [seed % 2 ** 32, Math.floor(seed / 2 ** 32)];
  for (const letter of name) key = [...threefry(key, letter.codePointAt(0) ?? 0, 0, words)];
  const [formula, numbers] = [FORMULAS[distribution.distribution], numbersOf(distribution)];
  const [share, turn] = [0, 1].map(state);
  const exact = { share, logarithm: apply("log", share), rest: sub(1, share), turn };
  const evaluate = algebra.compile([formula(exact, [0, 1].map(parameter))]);
  const parameters = Float64Array.from(numbers);
  function valueOf(first: number, second: number): number {
    shares[0] = shareOf(first);
    shares[1] = shareOf(second);
    evaluate(0, shares, value, parameters);
    return value[0];
  }
  return {
    ...{ key, formula, numbers },
    extremes: distribution.distribution === "uniform" ? numbers : [valueOf(0, 2 ** 31), valueOf(0, 0)],
    draw(run) {
      threefry(key, run >>> 0, Math.floor(run / 2 ** 32), words);
      return valueOf(words[0], words[1]);
    },
  };
}
