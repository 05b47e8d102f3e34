import { parameter, type Expr, type ProblemEvent } from "@ivim/core";
import { discreteIn, type Timing } from "@ivim/equations";
import { readSchedule } from "./schedule.ts";
import { refusal } from "./schema.ts";
import type { EventSpec } from "./spec.ts";
import type { System } from "./system.ts";

const { freeze } = Object;

function readWhen({ when, direction, values }: EventSpec, subject: string, system: System): Timing {
  if (when === undefined) throw refusal(`${subject} needs when, a condition such as "y < 0", or at, its times.`);
  if (values) throw refusal(`${subject}.values has an entry for each time of at, so it cannot go with when.`);
  if (typeof when !== "string") return { when, direction: direction ?? 0 };
  const timing = system.scope().timing(when, `${subject}.when`, discreteIn(system.model));
  if (direction === undefined || direction === timing.direction) return timing;
  if (direction * timing.direction < 0 || typeof timing.when === "number")
    throw refusal(
      `${subject}.direction is ${direction}, but its condition implies ${timing.direction}. Leave direction out.`,
    );
  return { when: timing.when, direction };
}

function readDelay({ after }: EventSpec, subject: string, system: System): Expr | undefined {
  const delay = typeof after === "string" ? system.scope().expression(after, `${subject}.after`) : after;
  if (typeof delay === "number" && delay < 0) throw refusal(`${subject}.after is ${delay}, and must be 0 or more.`);
  return delay === 0 ? undefined : delay;
}

/** Parses an event's texts over the system's names, and fills in its defaults. */
export function readEvent(spec: EventSpec, subject: string, system: System, parameterCount: number): ProblemEvent {
  const { terminal = false, then } = spec;
  const schedule = spec.at === undefined ? undefined : readSchedule(spec, subject, system.scope());
  const timing: Timing = schedule
    ? { when: 1, direction: 0, triggers: freeze(schedule.triggers) }
    : readWhen(spec, subject, system);
  const after = readDelay(spec, subject, system);
  const event = { ...timing, terminal, ...(after !== undefined && { after }) };
  if (typeof then !== "string") return freeze({ ...event, ...(then && { action: then }) });
  const values = (schedule?.names ?? []).map((name, k) => [name, parameter(parameterCount + k)] as const);
  const { state, parameters } = system
    .scope()
    .with(values, `${subject}.values`)
    .assignments(then, `${subject}.then`, system.names);
  return freeze({
    ...event,
    action: freeze(state),
    ...(parameters.length > 0 && { parameterAction: freeze(parameters.map((one) => freeze(one))) }),
  });
}
