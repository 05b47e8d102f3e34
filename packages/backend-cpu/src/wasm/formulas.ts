import type { Formulas, HostFunction, Operator } from "@ivim/core";
import { Lanes } from "./arithmetic.ts";
import { call, REAL } from "./code.ts";
import { isExactExpansion } from "./expansions.ts";
import { Heap } from "./memory.ts";
import { ModuleWriter } from "./module.ts";
import { Routine } from "./routine.ts";
import { straightRoutines } from "./straight.ts";

/** Leaves the elementary functions to the host, so that the answers are those of JavaScript, bit for bit. */
class ExactLanes extends Lanes {
  protected override expands(op: Operator): boolean {
    return isExactExpansion(op);
  }
}

/** Formulas as WebAssembly, with their arguments and results copied through its memory. */
export function lowerFormulas(formulas: Formulas): HostFunction {
  const counts = { time: 1, state: 0, parameter: 0 };
  for (const step of formulas.body)
    if ("index" in step) counts[step.kind] = Math.max(counts[step.kind], step.index + 1);
  const module = new ModuleWriter();
  const [time, state, parameter] = Object.values(counts).map((count) => module.reserve(count * REAL));
  const results = module.reserve(formulas.results.length * REAL);
  const parts = straightRoutines(
    formulas,
    module,
    { time, state, parameter, results },
    (routine) => new ExactLanes(module, routine, 1),
  );
  module.add(new Routine().emit(parts.map((part) => call(module.add(part)))));

  const heap = new Heap();
  heap.reserve(module.size);
  const main = heap.link(module.compile());
  const [now, ys, ps, staged] = [
    heap.view(time, 1),
    heap.view(state, counts.state),
    heap.view(parameter, counts.parameter),
    heap.view(results, formulas.results.length),
  ];
  return (t, y, into, p) => {
    now[0] = t;
    for (let k = 0; k < ys.length; k++) ys[k] = y[k];
    for (let k = 0; k < ps.length; k++) ps[k] = p[k];
    main();
    into.set(staged);
  };
}
