import type { Problem } from "@ivim/core";
import { canonicalName } from "@ivim/equations";
import { unknownName } from "../names.ts";
import { refusal } from "./schema.ts";

/** The indices of the named variables, ascending and each once. */
export function readNonNegative(
  given: readonly string[],
  { names, initial }: Pick<Problem, "names" | "initial">,
): number[] {
  if (given.length === 0) return [];
  const places = new Map(names.map((name, index) => [canonicalName(name), index]));
  const indices = given.map((name) => {
    const index = places.get(canonicalName(name));
    if (index === undefined) throw unknownName("defineProblem: nonNegative", name, "variable", names);
    if (initial[index] < 0)
      throw refusal(`"${name}" is in nonNegative, but starts at ${initial[index]}. Start it at 0 or above.`);
    return index;
  });
  return [...new Set(indices)].sort((a, b) => a - b);
}
