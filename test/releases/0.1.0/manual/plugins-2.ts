import { IvimError } from "ivim";
import { add, schedule, state, sub, wait, type GridMethod } from "ivim/core";
import { checkMethod } from "ivim/testing";

const INTERVALS = 500;

const picard: GridMethod = {
  kind: "grid",
  name: "picard",
  *solve(request) {
    const { model, span } = request.problem;
    if (model.kind !== "text") throw new IvimError("unsupported", "picard needs equation text. Use ivim().");
    const h = (span[1] - span[0]) / INTERVALS;
    const t = Float64Array.from({ length: INTERVALS + 1 }, (_, i) => (i < INTERVALS ? span[0] + i * h : span[1]));
    const space = yield* request.workspace(t.length);
    const times = space.vector(t);
    const common = { times, parameters: request.system.parameters };
    const ys = [...request.initial].map((value) => space.vector(t.map(() => value)));
    const [slopes, changes, sum] = [ys.map(() => space.vector()), ys.map(() => space.vector()), space.vector()];

    // Passes are set up once, and run in each iteration.
    const panels = [{ count: INTERVALS, weights: [[h / 2, h / 2]], logDecay: [0] }];
    const passes = [space.map({ ...common, formulas: schedule(model.rates), inputs: ys }, slopes)];
    ys.forEach((y, v) => {
      const next = add(request.initial[v], state(0));
      const formulas = schedule([next, sub(next, state(1))]);
      passes.push(space.sum({ kind: "exponential", panels, input: slopes[v] }, sum));
      passes.push(space.map({ ...common, formulas, inputs: [sum, y] }, [y, changes[v]]));
    });

    for (let m = 1; ; m++) {
      for (const pass of passes) yield* wait(pass());
      const { values: y, peaks } = yield* wait(space.read(ys, changes));
      const at = (time: number): Float64Array => {
        const place = (time - span[0]) / h;
        const i = Math.min(Math.floor(place), INTERVALS - 1);
        return Float64Array.from(y, (row) => row[i] + (place - i) * (row[i + 1] - row[i]));
      };
      const result = { t, y, at };
      if (peaks.every((peak) => peak < request.rtol)) return result;
      if (m === 50) throw request.failure("no-convergence", "Picard diverges. Shorten the span.", span[0], result);
      if (yield* request.checkpoint(m / 50)) throw request.failure("aborted", "It was aborted.", span[0], result);
    }
  },
};

console.log(`${(await checkMethod(picard)).length} checks made`);
