import { apply, inPrecision, lt, neg, OPERATORS, parameter, postOrder, schedule, select, state } from "@ivim/core";
import { substitute, type Batch, type Expr } from "@ivim/core";
import type { Plan } from "./plan.ts";
import { inputsOf } from "./runs.ts";

/** Where values can come near the ends of f32's range, the host draws them, and checks each. */
const SAFE_SIZE = 1e30;
const isSafe = (value: number): boolean => value === 0 || Math.abs(Math.log(Math.abs(value))) < Math.log(SAFE_SIZE);

/** Gives what a device needs to draw the inputs of some runs in a row, if there is anything that it can draw. */
export function deviceDraws({
  job: { initial, parameters, precision },
  runs,
}: Plan): ((start: number, count: number) => Pick<Batch, "inputs" | "draws">) | undefined {
  const { axes, following = [] } = runs;
  const [drawn, lists] = [axes.filter((axis) => "draw" in axis), axes.filter((axis) => "values" in axis)];
  const isArithmetic = postOrder(following).every((node) =>
    node.op === "leaf" ? node.kind === "parameter" : node.op in OPERATORS,
  );
  if (drawn.length === 0 || !isArithmetic || !drawn.every(({ extremes }) => extremes.every(isSafe))) return undefined;
  const numbers: number[] = [];
  const given = (value: number): Expr => parameter(numbers.push(value) - 1);
  const values = axes.map((axis) => {
    if ("values" in axis) return state(3 * drawn.length + lists.indexOf(axis));
    const [share, rest, turn] = [0, 1, 2].map((k) => state(3 * drawn.indexOf(axis) + k));
    // Near 1, f32 cannot tell shares apart, but it can their rests.
    const logarithm = select(lt(share, 0.5), apply("log", share), apply("log1p", neg(rest)));
    return axis.formula({ share, logarithm, rest, turn }, axis.numbers.map(given));
  });
  const bound = Array.from(
    following.length > 0 ? parameters : [],
    (value, p) => values[runs.slots.indexOf(initial.length + p)] ?? given(value),
  );
  const formulas = schedule([...values, ...substitute(inPrecision(following, precision), { parameter: bound })]);
  const listed = { ...runs, axes: lists, slots: lists.map(({ slot }) => slot), derive: undefined };
  return (first, count) => ({
    inputs: inputsOf(listed, first, count),
    draws: { first, keys: drawn.map(({ key }) => key), formulas, parameters: numbers },
  });
}
