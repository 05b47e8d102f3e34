import {
  entriesOf,
  fold,
  lazy,
  listed,
  parameter as parameterLeaf,
  postOrder,
  rebuild,
  recalls,
  remember,
  rowOf,
  schedule,
} from "@ivim/core";
import type {
  Cell,
  Expr,
  Formulas,
  KernelArray,
  KernelVector,
  Leaf,
  Nest,
  Position,
  Row,
  TextModel,
  VectorCell,
} from "@ivim/core";
import { replaced } from "@ivim/equations";
import { finiteOrZero, sparsityOf, textEntries } from "@ivim/linear";
import type { HostBinding } from "../design.ts";
import type { Ports } from "../ports.ts";
import type { LookUp } from "../tables.ts";
import { hoisted } from "./hoist.ts";

/** Sets one of a run's parameters. */
export type SetParameter = (index: Position, value: Expr) => void;

/** The parameters that can change during a run. */
export type Changing = ReadonlyMap<number, Cell>;

/** Looks up the past, for f at a time and a state. */
export type Recall = (t: Expr, y: KernelVector) => LookUp;

/** The code of a problem's right-hand side, in one kernel. */
export interface ModelCode {
  /** Takes in the parameters, and works out what depends on them alone. */
  start(load: (set: SetParameter) => void): void;
  parameter(index: number): Expr;
  /** One of the parameters that can change has a new value. */
  changed?(index: number, value: Expr): void;
  rates(t: Expr, y: KernelVector): KernelVector;
  /** The rates of text that is no loop, in the parameters of `parameter`. */
  readonly formulas?: readonly Expr[];
  /** As in a `VectorSystem`. */
  readonly argument?: VectorCell;
  /** Where arrays stay loops: the values of other text, and the state after some assignments. */
  evaluate?(expressions: readonly Expr[], t: Expr, y: KernelVector, parameter: (index: number) => Expr): Expr[];
  assign?(nests: readonly Nest[], t: Expr, y: VectorCell, parameter: (index: number) => Expr): KernelVector;
  /** Left out where differences are needed. */
  jacobian?(t: Expr, y: KernelVector, entries: Row): void;
}

/** Expressions of the problem, with their leaves filled in. Only the entries of `y` that they use are worked out. */
export function evaluate(
  expressions: readonly Expr[],
  t: Expr,
  y: KernelVector,
  parameter: (index: number) => Expr,
  lookUp?: LookUp,
): Expr[] {
  return fold<Expr>(expressions, {
    constant: (value) => value,
    leaf: ({ kind, index }) =>
      kind === "time" ? t : kind === "state" ? y.entry(index) : kind === "parameter" ? parameter(index) : 0,
    operation: (node, args) => lookUp?.(node, args[0]) ?? rebuild(node.op, args),
  });
}

const isPolynomial = (expr: Expr): boolean =>
  postOrder([expr]).every(({ op }) => op === "leaf" || op === "add" || op === "sub" || op === "mul" || op === "neg");

/** Small text: its expressions are written out wherever f is taken. */
function inlineText({ k, design }: Ports, model: TextModel, changing: Changing, recall?: Recall): ModelCode {
  const { rates, constants } = hoisted(model, design, (index) => changing.has(index));
  const cells = constants.map(() => k.stateCell());
  const parameter = (index: number): Expr => (changing.get(index) ?? cells[index]).get();
  return {
    start(load) {
      const given: Expr[] = [];
      load((index, value) => (given[index as number] = value));
      evaluate(constants, 0, listed([]), (index) => given[index] ?? 0).forEach((value, index) =>
        cells[index].set(value),
      );
    },
    parameter,
    formulas: rates,
    rates(t, y) {
      const pinned = listed(entriesOf(y, rates.length).map(k.pin));
      return listed(evaluate(rates, t, pinned, parameter, recall?.(t, pinned)).map(k.pin));
    },
    jacobian(t, y, entries) {
      const tamed = textEntries(model).map(({ value }) => (isPolynomial(value) ? value : finiteOrZero(value)));
      evaluate(tamed, t, y, parameter, recall?.(t, y)).forEach((value, entry) => entries.set(entry, value));
    },
  };
}

const scheduled = new WeakMap<object, Formulas>();

function copyFinite({ k }: Ports, from: KernelArray, count: number, entries: Row): void {
  k.each(0, count, (entry) => entries.set(entry, finiteOrZero(from.get(0, entry))));
}

/** Large text: f and its Jacobian are each emitted once, as routines over memory. */
function routineText(ports: Ports, model: TextModel, changing: Changing, recall?: Recall): ModelCode {
  const { k, recorder, vectors, design } = ports;
  const { rates, constants } = hoisted(model, design, (index) => changing.has(index));
  // What the rates take from the past is looked up ahead of each call, into further parameters.
  const recalled = recall ? postOrder([...rates, ...model.rates]).filter(recalls) : [];
  const places = new Map<Expr, Expr>(recalled.map((node, j) => [node, parameterLeaf(constants.length + j)]));
  const held = (roots: readonly Expr[]): readonly Expr[] =>
    recall ? replaced(roots, (node) => places.get(node)) : roots;
  const [time, parameter] = [k.stateArray(1), k.stateArray(1, constants.length + recalled.length)];
  const [state, slope] = [0, 1].map(() => ports.buffer(k.stateArray(1, vectors.size)));
  const routine = (key: object, expressions: () => readonly Expr[], results: KernelArray): (() => void) =>
    recorder.routine(
      remember(scheduled, key, () => schedule(held(expressions()))),
      { time, state: state.array, parameter, results },
    );
  const ofRates = lazy(() => routine(rates, () => rates, slope.array));
  const ofJacobian = lazy(() => {
    const results = k.stateArray(1, model.jacobian().length);
    return { results, run: routine(model, () => textEntries(model).map(({ value }) => value), results) };
  });
  function lookBack(): void {
    const [t, y] = [time.get(0, 0), state.vector];
    const lookUp = recall?.(t, y);
    // Each is put away at once, since compilers are slow over many values that wait.
    const keep: LookUp = (node, at) => {
      const value = lookUp?.(node, at);
      if (value !== undefined) parameter.set(0, (places.get(node) as Leaf).index, value);
      return value;
    };
    evaluate(recalled, t, y, (index) => parameter.get(0, index), keep);
  }
  const lookingBack = lazy(() => recorder.procedure(lookBack));
  function moveTo(t: Expr, y: KernelVector): void {
    time.set(0, 0, t);
    state.vector.set(y);
    if (recall) lookingBack()();
  }
  return {
    start(load) {
      load(rowOf(parameter).set);
      routine(constants, () => constants, parameter)();
    },
    parameter: (index) => parameter.get(0, index),
    changed: rowOf(parameter).set,
    formulas: rates,
    rates(t, y) {
      moveTo(t, y);
      ofRates()();
      return slope.vector;
    },
    jacobian(t, y, entries) {
      const { results, run } = ofJacobian();
      moveTo(t, y);
      run();
      copyFinite(ports, results, model.jacobian().length, entries);
    },
  };
}

/** The user's function gets arrays of its own, since it may look at their buffers. */
const rhsBinding: HostBinding = ({ problem, system }) => {
  const [rhs, { named }] = [system.checkedRhs(), system];
  const [y, dy] = [0, 1].map(() => new Float64Array(problem.size));
  return (arrays) => {
    y.set(arrays[1]);
    rhs(arrays[0][0], y, dy, named);
    arrays[2].set(dy);
  };
};

const jacobianBinding: HostBinding = ({ problem, system }) => {
  const y = new Float64Array(problem.size);
  return (arrays) => {
    y.set(arrays[1]);
    system.jacobianEntries(arrays[0][0], y, arrays[2]);
  };
};

/** A function, which the host calls. */
function hostedFunction(ports: Ports, hasJacobian: boolean): ModelCode {
  const { k, recorder, vectors, design } = ports;
  const parameters = rowOf(k.stateArray(1, design.hybrid.problem.parameterCount));
  const buffers = k.unrolls ? undefined : [0, 1].map(() => ports.buffer(k.stateArray(1, vectors.size)));
  function jacobian(t: Expr, y: KernelVector, entries: Row): void {
    const { count } = sparsityOf(design.problem);
    const results = k.array(1, count);
    ports.callHost(jacobianBinding, [t], [ports.shown(y).array, results]);
    copyFinite(ports, results, count, entries);
  }
  return {
    start: (load) => load(parameters.set),
    parameter: parameters.get,
    changed: parameters.set,
    rates(t, y) {
      if (!buffers) return listed(recorder.call(t, entriesOf(y, vectors.size)));
      buffers[0].vector.set(y);
      ports.callHost(
        rhsBinding,
        [t],
        buffers.map(({ array }) => array),
      );
      return buffers[1].vector;
    },
    jacobian: hasJacobian ? jacobian : undefined,
  };
}

export function modelCode(ports: Ports, changing: Changing, recall?: Recall): ModelCode {
  const { model } = ports.design.hybrid.problem;
  if (model.kind === "function") return hostedFunction(ports, model.jacobian !== undefined);
  return (ports.k.unrolls ? inlineText : routineText)(ports, model, changing, recall);
}
