// Random kernels with loops over memory. Every real is a whole number below 2^53, so that fused products and sums in
// any order are exact, and the lowerings must agree bit for bit.
import { abs, add, apply, div, fold, greater, lesser, lt, mul, neg, operate, parameter, schedule } from "@ivim/core";
import { select, shifted, state, sub, TIME } from "@ivim/core";
import { generator } from "./random.ts";

/** A term is an expression with a bound on its magnitude. Each variable has such a bound too. */
const [SMALL, LARGE, EXACT] = [9, 2 ** 20, 2 ** 40];
const modulo = (value, n) => sub(value, mul(n, apply("floor", div(value, n))));
const within = (bound, term) => (term.bound <= bound ? term : { value: sub(modulo(term.value, 19), 9), bound: SMALL });
const small = (value) => ({ value, bound: SMALL });

/** Makes terms from those in `pool`, and adds them to it. The latest are the likeliest, so that values are shared. */
function termMaker(random, pool, leaf) {
  const operand = () => {
    const choice = random.next();
    if (choice < 0.08) return small(random.pick([-3, -2, 2, 5]));
    if (choice < 0.5 || pool.length === 0) return pool[pool.push(leaf()) - 1];
    return choice < 0.85 ? pool.at(-1 - random.below(Math.min(3, pool.length))) : random.pick(pool);
  };
  const product = (a, b) => {
    [a, b] = [within(LARGE, a), within(LARGE, b)];
    return pool[pool.push({ value: mul(a.value, b.value), bound: a.bound * b.bound }) - 1];
  };
  const joined = (op, a, b) => ({ value: op(a.value, b.value), bound: a.bound + b.bound });
  const flag = () => apply(random.pick(["lt", "le", "eq", "ne"]), operand().value, operand().value);
  const forms = [
    operand,
    () => product(operand(), operand()),
    () => joined(random.pick([add, sub, greater, lesser]), operand(), operand()),
    () => joined(random.pick([add, sub]), operand(), product(operand(), operand())),
    () => joined(random.pick([add, sub]), product(operand(), operand()), operand()),
    () => {
      let total = product(operand(), operand());
      for (let n = 1 + random.below(3); n > 0; n--)
        pool.push((total = joined(add, total, product(operand(), operand()))));
      return total;
    },
    () => joined(random.pick([neg, abs]), operand(), small(0)),
    () => joined((a, b) => select(apply(random.pick(["and", "or"]), flag(), flag()), a, b), operand(), operand()),
    () => small(apply("not", flag())),
    () => {
      const [op, x] = [random.pick(["sin", "cos", "atan", "tanh"]), within(SMALL, operand()).value];
      return small(apply("floor", add(0.3, mul(4, apply(op, x)))));
    },
  ];
  return () => pool[pool.push(within(EXACT, random.pick(forms)())) - 1];
}

export const INPUTS = 2;
const SHORT = 9;
/** Odd, even, and longer than the turns that the interpreter takes together. */
const widthOf = (seed) => (seed % 10 === 0 ? 301 : 16 + (seed % 2));
const [ROWS, ARRAYS, CELLS] = [3, 3, 3];
export const outputCount = (seed) => ARRAYS * ROWS * widthOf(seed) + CELLS + SHORT;

/** Formulas, of which some are long enough to be cut into several functions. A flag outlives the cuts. */
function randomFormulas(random, length) {
  const leaf = () => small(random.pick([TIME, state(random.below(SHORT)), parameter(random.below(SHORT))]));
  const [term, early] = [termMaker(random, [], leaf), lt(state(0), parameter(1))];
  const totals = Array.from({ length: SHORT - 3 }, () => {
    let total = select(early, 1, TIME);
    for (let n = 0; n < length; n++) total = add(total, term().value);
    return within(SMALL, { value: total, bound: Infinity }).value;
  });
  return [...totals, totals[0], state(2), random.pick([3, early])];
}

/** The host's function: it reads one array, and changes both. */
export function hostRoutine([first, second]) {
  second[1] = first[0];
  first.reverse();
}

/** `k` has the members of a recorder and of its loops. `routine` takes expressions. */
export const randomLoopKernel = (seed) => (k) => {
  const [width, setup] = [widthOf(seed), generator(seed)];
  const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
  const table = k.table(list(ROWS, () => list(width, () => setup.below(19) - 9)));
  const places = k.indices(Int32Array.from(list(width, () => setup.below(SHORT))));
  const arrays = list(ARRAYS, (j) => ({ array: k.stateArray(ROWS, width), bound: j ? SMALL : LARGE }));
  const stateCells = list(CELLS, (j) => ({ cell: k.stateCell(), bound: j ? SMALL : LARGE }));
  const [time, results, steps] = [k.stateArray(1), k.stateArray(1, SHORT), k.stateCell()];
  const routines = [1, seed % 8 ? 2 : 40].map((length) =>
    k.routine(randomFormulas(setup, length), { time, state: arrays[1].array, parameter: arrays[2].array, results }),
  );

  // Each block has a seed of its own, so what is skipped or repeated changes nothing that follows.
  function block(blockSeed, depth, outer) {
    const random = generator(blockSeed);
    const [cells, pool, positions] = [[...outer.cells], [...outer.pool], [...outer.positions]];
    // A few fixed places are favoured, so that reads and writes meet. Every position lies below SHORT.
    const column = () => (positions.length > 0 && random.next() < 0.5 ? random.pick(positions) : random.below(3));
    const row = () => (outer.row !== undefined && random.next() < 0.5 ? outer.row : random.below(2));
    const leaves = [
      ({ cell, bound } = random.pick(cells)) => ({ value: cell.get(), bound }),
      ({ cell, bound } = random.pick(cells)) => ({ value: cell.get(), bound }),
      ({ array, bound } = random.pick(arrays)) => ({ value: array.get(row(), column()), bound }),
      ({ array, bound } = random.pick(arrays)) => ({ value: array.get(row(), column()), bound }),
      () => small(table.get(row(), column())),
      () => small(results.get(0, column())),
      () => small(k.realOf(column())),
    ];
    const leaf = () => random.pick(leaves)();
    const term = termMaker(random, pool, leaf);
    const value = (bound) => within(bound, term()).value;
    const inner = (innerSeed, more) => block(innerSeed, depth - 1, { ...outer, cells, pool, positions, ...more });

    /** Each array is met in one row and at one offset, so that no turn depends on another. */
    function each(bodySeed) {
      const lanes = arrays.map((it) => ({ ...it, row: row(), by: random.below(3) }));
      const from = column();
      const to = random.pick([column(), shifted(column(), 6), width - 2, width - 3]);
      const ops = list(random.below(3), () => random.pick(["add", "greater"]));
      const totals = k.fold(ops, from, to, (i) => {
        const own = generator(bodySeed);
        const load = ({ array, bound, row, by }) => ({ value: array.get(row, shifted(i, by)), bound });
        const inTurn = termMaker(own, [], () => {
          const choice = own.next();
          if (choice < 0.65) return load(own.pick(lanes));
          if (choice < 0.75 || pool.length === 0) return small(table.get(1, i));
          const { cell, bound } = own.pick(cells);
          return choice < 0.85 ? { value: cell.get(), bound } : own.pick(pool);
        });
        const next = () => (own.next() < 0.25 ? load(own.pick(lanes)) : inTurn());
        const terms = ops.map((op) => (op === "add" ? next().value : abs(next().value)));
        const [targets, loadsFirst] = [list(own.below(4), () => own.pick(lanes)), own.next() < 0.8];
        const values = loadsFirst ? targets.map(next) : [];
        targets.forEach(({ array, bound, row, by }, j) =>
          array.set(row, shifted(i, by), within(bound, values[j] ?? next()).value),
        );
        return terms;
      });
      for (const total of totals) {
        const term = within(LARGE, { value: total, bound: Infinity });
        pool.push(term);
        k.output(random.below(SHORT), total);
      }
    }

    for (let statement = 0; statement < 7; statement++) {
      const [first, second] = [random.below(1e9), random.below(1e9)];
      const choices = [
        ({ cell, bound } = random.pick(cells)) => cell.set(value(bound)),
        ({ cell, bound } = random.pick(cells)) => cell.set(value(bound)),
        ({ array, bound } = random.pick(arrays)) => array.set(row(), column(), value(bound)),
        ({ array, bound } = random.pick(arrays)) => array.set(row(), column(), value(bound)),
        () => cells.push({ cell: k.cell(value(LARGE)), bound: LARGE }),
        () => pool.push(leaf(), leaf()),
        () => k.pin(term().value),
        () => k.output(random.below(SHORT), term().value),
        () => positions.push(places.at(k.offset(column(), outer.row ?? 1, 3))),
        () => positions.push(k.positionOf(modulo(term().value, SHORT))),
        () => positions.push(k.offset(SHORT - 1, column(), -1)),
        () => (time.set(0, 0, value(SMALL)), random.pick(routines)()),
        () =>
          k.host(
            random.pick([
              [arrays[1].array, results],
              [results, arrays[2].array],
            ]),
          ),
        () => each(first),
        () => each(first),
        () => k.when(lt(term().value, term().value), () => inner(first), random.pick([undefined, () => inner(second)])),
        () => k.repeat(ROWS, (at) => inner(first, { row: at })),
        () => k.loop(3, () => (inner(first), lt(stateCells[1].cell.get(), 4))),
        () =>
          k.range(column(), column(), (i) => inner(first, { positions: [i] }), random.pick([undefined, "backward"])),
        () =>
          k.range(1, 5, (i) => inner(first, { positions: [...positions, i] }), random.pick([undefined, "backward"])),
      ];
      choices[random.below(choices.length - (depth > 0 ? 0 : 5))]();
    }
    // What was read long ago must still be what it was, and a wrong value must not be overwritten unseen.
    const { cell } = stateCells[0];
    const seen = list(Math.min(3, pool.length), () => random.pick(pool).value);
    if (random.next() < 0.7) cell.set(modulo(seen.reduce(add, cell.get()), 1009));
  }

  const outermost = { cells: stateCells.slice(1), pool: [], positions: [] };
  const eachEntry = (visit) =>
    arrays.forEach(({ array }, j) => k.repeat(ROWS, (row) => k.range(0, width, (i) => visit(array, row, i, j))));
  return {
    start() {
      stateCells.forEach(({ cell }, j) => cell.set(k.input(j % INPUTS)));
      eachEntry((array, row, i, j) =>
        array.set(row, i, sub(modulo(mul(table.get(row, i), add(j, k.input(1))), 19), 9)),
      );
      k.range(0, SHORT, (i) => (results.set(0, i, 1), k.output(0, 0, k.realOf(i))));
      steps.set(modulo(k.input(0), 2));
    },
    step() {
      for (const part of [1, 2]) block(seed + part * 1e6, 2, outermost);
      stateCells.forEach(({ cell }, j) => k.output(SHORT + j, cell.get()));
      eachEntry((array, row, i, j) =>
        k.output(SHORT + CELLS + j * ROWS * width, array.get(row, i), k.realOf(k.offset(i, row, width))),
      );
      steps.set(sub(steps.get(), 1));
      k.when(lt(steps.get(), 0), () => k.finish());
    },
  };
};

/** For `recordLoopKernel`. A batch has no host, and a single run has its inputs among the shared values. */
export const recorded = (define, use) => (recorder) =>
  define(
    new Proxy(
      {
        ...recorder.loops,
        routine: (expressions, rows) => recorder.routine(schedule(expressions), rows),
        ...(use === "batch" ? { host() {} } : { input: (slot) => recorder.shared(slot) }),
      },
      { get: (own, name) => own[name] ?? recorder[name].bind(recorder) },
    ),
  );

/** Runs a definition on plain numbers, with nothing of the recorder's or of any lowering's. */
export function reference(define, inputs, count, use) {
  const [outputs, run] = [new Float64Array(count), { done: false }];
  const cell = (value) => ({ get: () => value, set: (next) => (value = next) });
  const matrix = (values, columns) => ({
    values,
    get: (row, column = 0) => values[row * columns + column],
    set: (row, column, value) => (values[row * columns + column] = value),
  });
  function range(from, to, body, order) {
    if (order) for (let i = to - 1; i >= from; i--) body(i);
    else for (let i = from; i < to; i++) body(i);
  }
  const same = (value) => value;
  const { start, step } = define({
    ...{ cell, stateCell: cell, range, pin: same, positionOf: same, realOf: same },
    stateArray: (rows, columns = 1) => matrix(new Float64Array(rows * columns), columns),
    table: (rows) => matrix(rows.flat(), rows[0].length),
    indices: (values) => ({ at: (i) => values[i] }),
    offset: (base, by, scale) => base + scale * by,
    when: (condition, then, otherwise) => (condition ? then() : otherwise?.()),
    repeat: (turns, body) => range(0, turns, body),
    loop(limit, body) {
      while (body() && --limit > 0);
    },
    fold(ops, from, to, terms) {
      const totals = ops.map(() => 0);
      range(from, to, (i) => terms(i).forEach((term, j) => (totals[j] = operate(ops[j], totals[j], term))));
      return totals;
    },
    routine: (expressions, rows) => () =>
      rows.results.values.set(
        fold(expressions, {
          constant: same,
          leaf: ({ kind, index }) => rows[kind].values[index],
          operation: ({ op }, args) => operate(op, ...args),
        }),
      ),
    host: (arrays) => use === "batch" || hostRoutine(arrays.map(({ values }) => values)),
    input: (slot) => inputs[slot],
    output: (slot, value, shift = 0) => (outputs[slot + shift] = value),
    finish: () => (run.done = true),
  });
  start();
  do step();
  while (!run.done);
  return outputs;
}
