import { OPERATORS, type Operator } from "@ivim/core";

/** An instruction is an opcode and four whole numbers: `d`, `a`, `b` and `c`. */
export const WIDTH = 5;

/**
 * The interpreter's instructions, on reals `m` and counters `r`. The machine's `switch` spells these numbers out, since
 * an engine makes a jump table only of literals.
 */
export const OP = {
  /** m[d] = m[a] */
  copy: 0,
  add: 1,
  sub: 2,
  mul: 3,
  div: 4,
  /** m[d] = m[c] + m[a] · m[b] */
  addProduct: 5,
  /** m[d] = m[c] − m[a] · m[b] */
  subProduct: 6,
  neg: 7,
  abs: 8,
  sqrt: 9,
  lesser: 10,
  greater: 11,
  lt: 12,
  le: 13,
  eq: 14,
  and: 15,
  or: 16,
  not: 17,
  select: 18,
  finite: 19,
  /** m[d] = m[a] + Σ m[i] · m[j], over the pairs i, j in the b numbers that follow the instruction. */
  dot: 20,
  /** m[d] = m[a + r[b] + r[c]] */
  load: 21,
  /** m[a + r[b] + r[c]] = m[d] */
  store: 22,
  /** r[d] = r[a] + r[b] · c */
  index: 23,
  /** r[d] = r[a] + b */
  move: 24,
  /** r[d] = r[a + r[b]] */
  lookup: 25,
  /** m[d] = r[a] + b */
  real: 26,
  /** To d, unless m[a] is true. */
  unless: 27,
  /** To d, if m[a] is true. */
  when: 28,
  jump: 29,
  /** r[b] = r[a], and to d unless that is below r[c]. */
  enter: 30,
  /** r[a] += 1, and to d if r[a] < r[b]. */
  countUp: 31,
  /** r[a] −= 1, and to d if r[a] ≥ r[b]. */
  countDown: 32,
  /** If there are at least c turns from r[a] to r[b], runs vector loop d over them, and goes where that says. */
  vector: 33,
  ne: 34,
  /** m[d] = FUNCTIONS[c](m[a]) */
  unary: 35,
  /** m[d] = FUNCTIONS[c](m[a], m[b]) */
  binary: 36,
  whole: 37,
  /** m[d] = the input in slot a + r[b] */
  input: 38,
  /** m[d] = shared[a + m[b]] */
  shared: 39,
  /** outputs[a + m[b]] = m[d] */
  output: 40,
  /** Calls the host's rhs at the time m[a], with the reals at the b places that follow. The slope goes from m[d] on. */
  call: 41,
  host: 42,
  /** Goes to the routine at d, which ends in `back`. */
  routine: 43,
  back: 44,
  finish: 45,
  end: 46,
} as const;

const NAMES = Object.keys(OPERATORS) as Operator[];

export const FUNCTIONS = NAMES.map((name) => OPERATORS[name] as (a: number, b?: number) => number);

/** The place of an operator in `FUNCTIONS`. */
export const functionOf = (op: Operator): number => NAMES.indexOf(op);

/** The opcode of an operator on these arguments, and its `a`, `b` and `c`. */
export function encode(
  op: Operator,
  [a, b = 0, c = 0]: readonly number[],
  count: number,
): [number, number, number, number] {
  const own = (OP as Partial<Record<Operator, number>>)[op];
  return own === undefined ? [count === 1 ? OP.unary : OP.binary, a, b, functionOf(op)] : [own, a, b, c];
}
