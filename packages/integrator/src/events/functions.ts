import { IvimError } from "@ivim/core";
import type { EventAction, Expr, Problem, StateFunction, VectorCell } from "@ivim/core";
import type { HostBinding } from "../design.ts";
import type { Run } from "../run.ts";
import type { Watched } from "../system/run-system.ts";

const WHEN = `An event's "when" must return a number that passes through zero, such as y[0] - 1`;

/** The function whose zeros are an event. */
export function whenOf({ events }: Problem, index: number): Watched {
  const { when } = events[index];
  return typeof when !== "function"
    ? when
    : ({ problem }) => ({ value: problem.events[index].when as StateFunction, subject: WHEN });
}

const actionBinding =
  (index: number): HostBinding =>
  ({ problem, system }) =>
  ([time, y]) => {
    const after = y.slice();
    const returned: unknown = (problem.events[index].action as EventAction)(time[0], after, system.named);
    const isUnchanged = (values: ArrayLike<unknown>): boolean => y.every((value, v) => value === values[v]);
    if (Array.isArray(returned) && isUnchanged(after) && !isUnchanged(returned))
      throw new IvimError("invalid-input", `An event's "then" must change y in place, rather than return an array.`);
    y.set(after);
  };

/** Makes an event's assignments. */
export function act({ ports, system }: Run, index: number, t: Expr, y: VectorCell): void {
  const { action } = ports.design.problem.events[index];
  if (typeof action === "function") {
    const { array, vector } = ports.shown(y);
    ports.callHost(actionBinding(index), [t], [array]);
    return y.set(vector);
  }
  const keeps = (value: Expr, v: number): boolean =>
    typeof value !== "number" && value.op === "leaf" && value.kind === "state" && value.index === v;
  const changed = (action ?? []).flatMap((value, v) => (keeps(value, v) ? [] : [{ value, v }]));
  system
    .evaluate(
      changed.map(({ value }) => value),
      t,
      y,
    )
    .forEach((value, j) => y.setEntry(changed[j].v, value));
}
