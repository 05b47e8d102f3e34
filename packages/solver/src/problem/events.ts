import type { ProblemEvent } from "@ivim/core";
import { refusal } from "./schema.ts";
import type { EventSpec } from "./spec.ts";
import type { System } from "./system.ts";

/** Parses an event's texts over the system's names, and fills in its defaults. */
export function readEvent(spec: EventSpec, subject: string, system: System): ProblemEvent {
  const { when, direction: implied } =
    typeof spec.when === "string"
      ? system.scope().crossing(spec.when, `${subject}.when`)
      : { when: spec.when, direction: 0 as const };
  const { direction = implied, terminal = false, then } = spec;
  if (direction * implied < 0) {
    throw refusal(`${subject}.direction is ${direction}, but its condition implies ${implied}. Leave direction out.`);
  }
  if (typeof then !== "string") return Object.freeze({ when, direction, terminal, ...(then && { action: then }) });
  const { state, parameters } = system.scope().assignments(then, `${subject}.then`, system.names);
  return Object.freeze({
    when,
    direction,
    terminal,
    action: Object.freeze(state),
    ...(parameters.length > 0 && { parameterAction: Object.freeze(parameters.map((one) => Object.freeze(one))) }),
  });
}
