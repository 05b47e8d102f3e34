import { gamma, IvimError, postOrder, state, substitute, TIME } from "@ivim/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  derivative,
  inspectEquations,
  parseEquations,
  sparseJacobian,
  steadyBetween,
  timeSwitches,
} from "../src/index.ts";
import { fuzz, parse, valueOf } from "./support.ts";

/** Text with the fewest brackets that keep its meaning, and that meaning in plain JavaScript. */
interface Term {
  text: string;
  level: number;
  at(point: Record<string, number>): number;
}

const ATOM = 9;
const within = (term: Term, level: number) => (term.level < level ? `(${term.text})` : term.text);
const truth = (x: number) => x !== 0;

/** Skips a case that turns on 0·NaN or on the sign of a zero, since a literal zero wins a product. */
function ordinary(value: number, isOrdinary = Number.isFinite(value)) {
  fc.pre(isOrdinary);
  return value;
}

const ARITHMETIC = [
  [" + ", 4, (x, y) => x + y],
  [" − ", 4, (x, y) => x - y],
  ["*", 5, (x, y) => ordinary(x * y)],
  ["/", 5, (x, y) => x / y],
];
const LOGIC = [
  [" || ", 1, (x, y) => +(truth(x) || truth(y))],
  [" && ", 2, (x, y) => +(truth(x) && truth(y))],
  [" < ", 3, (x, y) => +(x < y)],
  [" ≥ ", 3, (x, y) => +(x >= y)],
  [" % ", 5, (x, y) => x - ordinary(y * Math.floor(x / y))],
];
const SMOOTH = "sin cos tan exp log sqrt cbrt asin acos atan sinh cosh tanh asinh acosh atanh log1p gamma".split(" ");
const ROUGH = "abs sign floor ceil round trunc".split(" ");

function terms(names: string[], isSmooth: boolean, powers: number[]): fc.Arbitrary<Term> {
  const leaf = fc.oneof(
    fc.constantFrom(...names).map((name) => ({ text: name, level: ATOM, at: (point) => point[name] })),
    fc.constantFrom(0.3, 1, 2, 2.7).map((value) => ({ text: String(value), level: ATOM, at: () => value })),
  );
  const grow = (inner: fc.Arbitrary<Term>): fc.Arbitrary<Term> => {
    const infix = fc.tuple(fc.constantFrom(...ARITHMETIC, ...(isSmooth ? [] : LOGIC)), inner, inner);
    const pair = fc.tuple(fc.constantFrom("hypot", "atan2", ...(isSmooth ? [] : ["min", "max"])), inner, inner);
    const conditional = fc.tuple(inner, inner, inner).map(([c, x, y]) => ({
      text: `${within(c, 1)} ? ${x.text} : ${y.text}`,
      level: 0,
      at: (point) => (truth(c.at(point)) ? x : y).at(point),
    }));
    return fc.oneof(
      { weight: 2, arbitrary: leaf },
      {
        weight: 6,
        arbitrary: infix.map(([[symbol, level, f], x, y]) => ({
          text: within(x, level === 3 ? 4 : level) + symbol + within(y, level + 1),
          level,
          at: (point) => f(x.at(point), y.at(point)),
        })),
      },
      {
        weight: 4,
        arbitrary: fc.tuple(fc.constantFrom(...SMOOTH, ...(isSmooth ? [] : ROUGH)), inner).map(([name, x]) => ({
          text: `${name}(${x.text})`,
          level: ATOM,
          at: (point) => (Math[name] ?? gamma)(x.at(point)),
        })),
      },
      pair.map(([name, x, y]) => ({
        text: `${name}(${x.text}, ${y.text})`,
        level: ATOM,
        at: (point) => ordinary(Math[name](x.at(point), y.at(point)), name !== "atan2" || x.at(point) !== 0),
      })),
      inner.map((x) => ({ text: `-${within(x, 6)}`, level: 6, at: (point) => -x.at(point) })),
      fc.tuple(inner, fc.constantFrom(...powers, ...names)).map(([x, n]) => ({
        text: `${within(x, 8)}^${n}`,
        level: 7,
        at: (point) => x.at(point) ** (point[n] ?? n),
      })),
      ...(isSmooth ? [] : [conditional]),
    );
  };
  return grow(grow(grow(leaf)));
}

/** Reals with no small denominators, so that a tie is no likelier than in use. */
const real = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((k) => (k + 0.5) * Math.PI * 1e-6);
const points = fc.record({ t: real, u: real, v: real, a: real });
const POWERS = [2, 3, -1, -2, 0.5, 1.5, 0.3, -0.7, 21];

/** Parses a term, and skips the case if it is refused for a constant such as 1/0. */
function parsed(text: string) {
  try {
    return parse(text);
  } catch (error) {
    fc.pre(!/must give a finite number/.test(error.message));
    throw error;
  }
}

const valuesUnder = (exprs, { t, u, v, a }) =>
  substitute(postOrder(exprs), { time: t, state: [u, v], parameter: [a] }) as number[];
const isTame = (value: number) => Math.abs(value) < 1e4 && (value === 0 || Math.abs(value) > 1e-4);

test("random and mutated text gives a system or a fault with a place in the text", () => {
  const pieces = [
    ..."u v t a d dt du D e 1 0 2.5 1e9 .5 + - * / ^ ** ( ) [ ] { } , ; = == < >= ! ? : % && || ' ″ ² ⁻ ₁ √ π ½".split(
      " ",
    ),
    ..."ẋ \u0307 # \\ . ... sin max Math. __proto__ D^ (t) /dt u' \ud835 \u200b \0".split(" "),
    ..."f f( f(u) (0) x(0)= += *= %% %{ %} init par diff( dxdt rain rain( where( <- @ t0".split(" "),
    ...[" ", "\n", "\r", " % ", "\n% "],
  ];
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...pieces) },
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const sample = fc.constantFrom(
    "x' = a*(y - x)\ny' = x*(28 - z) - y # Lorenz\nz' = x*y - 8/3*z",
    "g(t) = t < 1 ? sin(t)^2 : max(0, 2 - t)\r\nd²u/dt² = −du/dt − u⁻¹ + g",
    "D^{0.6} y = -√y; D^(a/2) z = 1 < t <= 2 && !z",
    "f(x, n) = x^n/(1 + g(x)); g(s) = a*s\nu'' = f(u, 2)\nu(0) = 1; u'(0) = 2*a",
    "% decay\n%{\nit's\n%}\nu' = t % 2 - u % per hour, roughly\nv' = -u*v % v",
    "init x=0, y=1\ndxdt = heav(t) - a²x\ndiff(y(t), t) = np.where(x, e, 1)",
    "u += rain(t) % a; a *= f(u) % twice\nu' /= 2",
  );
  const edits = fc.array(fc.tuple(fc.nat(70), fc.nat(3), fc.option(piece)), { minLength: 1, maxLength: 3 });
  const mutated = fc
    .tuple(sample, edits)
    .map(([text, all]) => all.reduce((s, [at, cut, put]) => s.slice(0, at) + (put ?? "") + s.slice(at + cut), text));
  const random = fc.tuple(fc.constantFrom("", "u' = "), fc.array(piece)).map(([head, rest]) => head + rest.join(""));
  const setting = { tables: { names: ["rain"], call: (_, at) => at }, started: ["x"] };
  const { scope } = parseEquations("u'' = a; f(x) = 1/x", ["a"], setting);

  let accepted = 0;
  const property = fc.property(fc.oneof(mutated, random), (text) => {
    const readers = [
      () => void (sparseJacobian(parseEquations(text, inspectEquations(text).parameters).rates) && accepted++),
      () => parseEquations(text, ["a", "dt"], setting),
      () => scope.constant(text, "initial", "An initial value"),
      () => scope.timing(text, "when"),
      () => scope.assignments(text, "then", ["u", "u'"]),
    ];
    for (const read of readers) {
      try {
        read();
      } catch (error) {
        if (!(error instanceof IvimError) || /undefined/.test(error.message)) throw error;
        const line = text.split(/\r\n?|[\n\u0085\u2028\u2029]/)[error.line - 1];
        expect(error.column >= 1 && error.column <= line.length + 1 && error.length >= 1).toBe(true);
      }
    }
  });
  fc.assert(property, fuzz(3000));
  expect(accepted).toBeGreaterThan(100);
});

test("printed expressions parse back to the same values", () => {
  // These powers are rewritten without a change in rounding, so that jumps cannot magnify one.
  const property = fc.property(terms(["t", "u", "v", "a"], false, [2, 0.5, 0.3, 21]), points, (term, point) => {
    const expr = parsed(term.text);
    const wanted = term.at(point);
    fc.pre(Number.isFinite(wanted) && valuesUnder([expr], point).every(Number.isFinite));
    expect(Math.abs(valueOf(expr, point) - wanted), term.text).toBeLessThanOrEqual(1e-12 * Math.abs(wanted));
  });
  fc.assert(property, fuzz(3000));
});

test("derivatives match differences, and the sparse Jacobian matches derivatives", () => {
  const term = terms(["u", "v", "u", "a"], true, POWERS);
  const property = fc.property(term, term, points, (first, second, point) => {
    const rates = [parsed(first.text), parsed(`(${first.text})*u + ${second.text}`)];
    fc.pre(valuesUnder(rates, point).every(isTame));
    const entries = sparseJacobian(rates);
    for (const [row, rate] of rates.entries()) {
      for (const [column, name] of ["u", "v"].entries()) {
        const moved = (by) => valueOf(rate, { ...point, [name]: point[name] + by });
        const [coarse, fine] = [1e-5, 1e-6].map((h) => (moved(h) - moved(-h)) / (2 * h));
        const scale = 1 + Math.abs(fine) + Math.abs(moved(0));
        fc.pre(Math.abs(coarse - fine) < 1e-6 * scale);
        const entry = entries.find((one) => one.row === row && one.column === column);
        for (const slope of [derivative(rate, state(column)), entry?.value ?? 0]) {
          expect(Math.abs(valueOf(slope, point) - fine), `${first.text}; ${second.text}`).toBeLessThan(1e-5 * scale);
        }
      }
    }
  });
  fc.assert(property, fuzz(1000));
});

/** Whether a switch is within rounding of its threshold, as trunc(tanh(t)) is for a large t. Ties count as steady. */
function isTied({ op, args }, point) {
  const [x, y] = args.map((arg) => valueOf(arg, point));
  const threshold = y ?? (op === "sign" ? 0 : op === "round" ? Math.floor(x) + 0.5 : Math.round(x));
  return Math.abs(x - threshold) < 1e-12;
}

test("no switch changes in an interval that is proved steady", () => {
  const SAMPLES = 24;
  const outcomes = [0, 0];
  const interval = fc.tuple(real, fc.constantFrom(0.02, 0.3, 1.3, 4));
  const property = fc.property(
    terms(["t", "t", "a"], false, POWERS),
    real,
    real,
    interval,
    (term, level, a, [from, width]) => {
      const switches = timeSwitches([parsed(`(${term.text}) < ${level / 2}`)]);
      fc.pre(switches.length > 0);
      const steady = valueOf(steadyBetween(switches, TIME, state(0)), { t: from, u: from + width, a });
      outcomes[steady]++;
      if (steady === 0) return;
      const times = Array.from({ length: SAMPLES }, (_, k) => from + (width * (k + 0.5)) / SAMPLES);
      // Overflow makes jumps of its own, which are no part of the mathematics.
      fc.pre(times.every((t) => !valuesUnder(switches, { t, a, u: 0, v: 0 }).some((value) => Math.abs(value) > 1e9)));
      const samples = times.filter((t) => !switches.some((one) => isTied(one, { t, a })));
      for (const one of switches) {
        expect(new Set(samples.map((t) => valueOf(one, { t, a }))).size, term.text).toBeLessThanOrEqual(1);
      }
    },
  );
  fc.assert(property, fuzz(2000));
  expect(Math.min(...outcomes)).toBeGreaterThan(300);
});
