import { describePath, describeValue, isList, isRecord, IvimError, lazy, validate } from "@ivim/core";
import type { Expr, NumberList, SeriesTrigger, Trigger } from "@ivim/core";
import type { Scope } from "@ivim/equations";
import * as z from "zod/mini";
import { matchColumns } from "../table/table.ts";
import { refusal } from "./schema.ts";
import type { EventSpec, Repetition } from "./spec.ts";

/** Times that are text each have code of their own, and so do the numbers beside them. */
const MOST_TEXT_TIMES = 1000;
const WORDS = /[\p{L}_][\p{L}\p{N}_]*/gu;

/** An event's times, and the names of the values that go with them. */
export interface Schedule {
  readonly triggers: Trigger[];
  readonly names: readonly string[];
}

const repetitionSchema = lazy(() => {
  const time = z.union([z.number(), z.string()]);
  return z.strictObject({ every: time, from: z.optional(time), count: z.optional(time), to: z.optional(time) });
});

function readNumbers(list: unknown, where: string): Float64Array {
  if (!isList(list)) throw refusal(`${where} must be a list of numbers, not ${describeValue(list)}.`);
  const numbers = new Float64Array(list.length);
  for (let k = 0; k < list.length; k++) {
    if (!Number.isFinite(list[k]))
      throw refusal(`${where}[${k}] is ${describeValue(list[k])}, and must be a finite number.`);
    numbers[k] = list[k] as number;
  }
  return numbers;
}

/** The lists that `then` uses. A whole table can be given, with its times and its other columns. */
function readValues({ values = {}, then }: EventSpec, subject: string): [name: string, column: Float64Array][] {
  if (typeof then !== "string" && Object.keys(values).length > 0)
    throw refusal(`${subject}.values are for use in then, which must be text, as in then: "gut += amount".`);
  const words = new Set(typeof then === "string" ? then.match(WORDS) : []);
  words.delete("t");
  const isTable = Object.getPrototypeOf(values) !== Object.prototype && Object.getPrototypeOf(values) !== null;
  return matchColumns<NumberList>(values, [...words])
    .filter(([name]) => !isTable || words.has(name))
    .map(([name, list]) => [name, readNumbers(list, `${subject}.${describePath(["values", name])}`)]);
}

function readRepetition(
  given: Repetition,
  where: string,
  timeOf: (time: number | string, where: string) => Expr,
): SeriesTrigger {
  validate(repetitionSchema(), given, `defineProblem: ${where}`);
  const [period, origin, count, to] = (["every", "from", "count", "to"] as const).map((key) =>
    given[key] === undefined ? undefined : timeOf(given[key], `${where}.${key}`),
  );
  if (typeof period === "number" && period <= 0) throw refusal(`${where}.every is ${period}, and must be above 0.`);
  if (typeof count === "number" && !(Number.isInteger(count) && count >= 0))
    throw refusal(`${where}.count is ${count}, and must be a whole number of 0 or more.`);
  return { kind: "series", origin, period, count, to, atStart: true };
}

export function readSchedule(spec: EventSpec, subject: string, scope: Scope): Schedule {
  const misplaced = (["when", "direction"] as const).find((key) => spec[key] !== undefined);
  if (misplaced) throw refusal(`${subject}.${misplaced} cannot go with at. Give the times, or else a condition.`);
  const where = `${subject}.at`;
  const at: unknown = typeof spec.at === "number" || typeof spec.at === "string" ? [spec.at] : spec.at;
  const columns = readValues(spec, subject);
  const [names, values] = [columns.map(([name]) => name), columns.map(([, column]) => column)];
  const checkLengths = (count: number): void => {
    const odd = columns.find(([, column]) => column.length !== count);
    if (odd)
      throw refusal(
        `${subject}.values.${odd[0]} has ${odd[1].length} entries, and at has ${count} times. Give one for each.`,
      );
  };
  const timeOf = (time: unknown, place: string): Expr => {
    if (typeof time === "string") return scope.constant(time, place, "A time");
    if (Number.isFinite(time)) return time as number;
    throw refusal(`${place} is ${describeValue(time)}, and must be a finite number or text.`);
  };
  if (!isList(at)) {
    if (!isRecord(at)) throw refusal(`${where} must be a list of times or { every }, not ${describeValue(at)}.`);
    const series = readRepetition(at as Repetition, where, timeOf);
    if (values.length > 0) checkLengths(typeof series.count === "number" ? series.count : values[0].length);
    return { triggers: [values.length > 0 ? { ...series, values } : series], names };
  }
  checkLengths(at.length);
  if (!Array.isArray(at) || !at.some((time) => typeof time === "string"))
    return { triggers: [{ kind: "list", times: readNumbers(at, where), values }], names };
  if (at.length > MOST_TEXT_TIMES)
    throw new IvimError(
      "limit",
      `defineProblem: ${where} has text among ${at.length} times, and can then have ${MOST_TEXT_TIMES} at the most. Give numbers.`,
    );
  const triggers = Array.from(at, (time, k): Trigger => ({
    kind: "series",
    origin: timeOf(time, `${where}[${k}]`),
    atStart: true,
    ...(values.length > 0 && { values: values.map((column) => column.subarray(k, k + 1)) }),
  }));
  return { triggers, names };
}
