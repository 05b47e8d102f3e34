import { adaptiveIvim, defineProblem, inspectEquations, ivim, IvimError, rungeKutta } from "ivim";
import type { EquationNames, IvimOptions, Method, Problem, SolveOptions } from "ivim";
import { openInitials, valueOf, type Grid, type Model } from "../model.ts";

/** More controls than this would be of no use, and slow to draw. */
const MOST_NAMES = 60;
const MOST_NODES = 20_001;

/** Remembers the last result. The library compiles once per problem and method, so those are worth keeping. */
function keepLast<Value>(): (key: unknown, make: () => Value) => Value {
  let last: { key: string; value: Value } | undefined;
  return (key, make) => {
    const text = JSON.stringify(key);
    if (last?.key !== text) last = { key: text, value: make() };
    return last.value;
  };
}

const lastProblem = keepLast<Problem>();
const lastMethod = keepLast<Method>();

export function namesOf({ equations }: Model): EquationNames {
  const names = inspectEquations(equations);
  const count = names.variables.length + names.parameters.length;
  if (count <= MOST_NAMES) return names;
  throw new IvimError(
    "limit",
    `This page takes ${MOST_NAMES} variables and parameters, not ${count}. Use the library.`,
  );
}

export function gridOptions({ nodes, iterations, alpha, guess }: Grid): IvimOptions {
  if (nodes > MOST_NODES) throw new IvimError("limit", `This page takes ${MOST_NODES} nodes at the most.`);
  return {
    nodes,
    ...(iterations && { iterations: Number(iterations) }),
    ...(alpha && { multiplier: { alpha: alpha.replaceAll("−", "-").split(/[;,]/).map(Number) } }),
    ...(guess && { guess: guess.split(";") }),
  };
}

function methodOf({ method, grid }: Model): Method {
  if (method === "ivim") return ivim(gridOptions(grid));
  return method === "adaptiveIvim" ? adaptiveIvim() : rungeKutta(method);
}

/** The model as a problem. Its values go in the options, so that moving a slider compiles nothing. */
export function prepare(model: Model, names = namesOf(model)): { problem: Problem; options: SolveOptions } {
  const { equations, span } = model;
  const values = (list: readonly string[]): Record<string, number> =>
    Object.fromEntries(list.map((name) => [name, valueOf(model, name)]));
  const problem = lastProblem([equations, span], () =>
    defineProblem({
      equations,
      span,
      parameters: values(names.parameters),
      initial: values(openInitials(names)),
    }),
  );
  return {
    problem,
    options: {
      parameters: values(problem.parameterNames),
      initial: values(problem.names.filter((name) => !names.initialized?.includes(name))),
    },
  };
}

/** The chosen method, and the tolerances that go with `rtol`. */
export function accuracy(model: Model, rtol = model.rtol): SolveOptions {
  return { method: lastMethod([model.method, model.grid], () => methodOf(model)), rtol, atol: rtol / 1000 };
}
