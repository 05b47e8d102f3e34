// Run in other processes by hosts.test.ts: it uses each part of the backend, and prints what came out.
import { add, apply, lt, mul, recordKernel, schedule, select, state, sub, TIME } from "@ivim/core";
import { compileFormulas, cpuBackend } from "../src/index.ts";

const engine = cpuBackend().connect();
const nodes = 101;
const h = 1 / (nodes - 1);
const expression = select(lt(TIME, 2), mul(apply("cos", TIME), sub(state(0), 1)), 5);

const formula = new Float64Array(1);
compileFormulas(schedule([expression]))(0.5, [3], formula, []);

const workspace = engine.workspace({ nodes, precision: "f64", synchronous: true });
const times = workspace.vector(Float64Array.from({ length: nodes }, (_, i) => i * h));
const [slope, recurrence, dense] = [0, 1, 2].map(() => workspace.vector());
const panels = [{ count: nodes - 1, weights: [[h / 2, h / 2]], logDecay: [0] }];
workspace.map({ formulas: schedule([mul(2, TIME)]), times, inputs: [], parameters: [] }, [slope])();
workspace.sum({ kind: "exponential", panels, input: slope }, recurrence)();
workspace.sum(
  { kind: "general", panels, term: schedule([add(TIME, state(0))]), times, inputs: [slope], parameters: [] },
  dense,
)();

/** Adds up 1, 2, …, its input. */
const triangle = (k) => {
  const [n, total] = [k.stateCell(), k.stateCell()];
  return {
    start: () => [n, total].forEach((cell) => cell.set(0)),
    step() {
      n.set(add(n.get(), 1));
      total.set(add(total.get(), mul(n.get(), k.shared(0))));
      k.output(0, total.get());
      k.when(lt(k.input(0), add(n.get(), 1)), () => k.finish());
    },
  };
};
const count = 500;
const inputs = Float64Array.from({ length: count }, (_, run) => run + 1);
const program = engine.compile(recordKernel(triangle), "f64");
const batch = { count, inputs, shared: Float64Array.of(2), outputs: 1, threads: 2 };
await program?.runMany(batch);
const result = await program?.runMany(batch);

const calling = recordKernel((k) => ({ start: () => k.finish(), step: () => k.output(0, k.call(2, [3])[0]) }));
const host = { y: new Float64Array(1), dy: new Float64Array(1), p: 1, rhs: (t, y, dy, p) => (dy[0] = t * y[0] + p) };
console.log(
  JSON.stringify({
    formula: formula[0],
    sums: workspace.read([], [recurrence, dense]).peaks,
    batchIsRight: result?.outputs.every((total, run) => total === (run + 1) * (run + 2)),
    threads: result?.threads,
    called: engine.compile(calling, "f64")?.runOne(new Float64Array(), 1, host)[0],
  }),
);
