// A new backend: direct loops that count their work, to show what a multiplier costs.
// It compiles no kernels. It says that it is on the host, so stepping methods run their plain forms under its name.
import { createSolver, defineProblem, ivim, IvimError } from "ivim";
import { operate } from "ivim/core";
import type { Backend, Engine, Formulas, PanelGroup, Vector, Workspace } from "ivim/core";
import { checkBackend } from "ivim/testing";

let terms = 0;

/** Formulas are a list of steps, each of which defines one value. */
function evaluate({ body, results }: Formulas, t: number, state: number[], parameters: ArrayLike<number>): number[] {
  const values: number[] = [];
  for (const step of body) {
    if (step.kind === "constant") values[step.id] = step.value;
    else if (step.kind === "compute") {
      const [a, b, c] = step.args.map((id) => values[id]);
      values[step.id] = operate(step.op, a, b, c);
    } else values[step.id] = step.kind === "time" ? t : (step.kind === "state" ? state : parameters)[step.index];
  }
  return results.map((id) => values[id]);
}

/** Visits each interval in turn, with its group, the first node of its panel, and its place in the panel. */
function eachInterval<G extends PanelGroup>(groups: readonly G[], visit: (group: G, first: number, i: number) => void) {
  let first = 0;
  for (const group of groups) {
    for (let panel = 0; panel < group.count; panel++, first += group.weights.length) {
      group.weights.forEach((_, i) => visit(group, first, i));
    }
  }
}

function workspaceOf(nodes: number): Workspace {
  const store: Float64Array[] = [];
  const data = ({ id }: Vector): Float64Array => store[id];
  const stateAt = (inputs: readonly Vector[], node: number): number[] => inputs.map((input) => data(input)[node]);
  return {
    vector: (values) => ({ id: store.push(values ? values.slice() : new Float64Array(nodes)) - 1 }),
    write: (vector, values) => data(vector).set(values),

    map: (map, outputs) => () => {
      data(map.times).forEach((t, node) => {
        const results = evaluate(map.formulas, t, stateAt(map.inputs, node), map.parameters);
        outputs.forEach((output, k) => (data(output)[node] = results[k]));
      });
    },

    sum(sum, output) {
      const out = data(output);
      if (sum.kind === "exponential") {
        return () => {
          out[0] = 0;
          eachInterval(sum.panels, ({ weights, logDecay }, first, i) => {
            const gain = weights[i].reduce((total, weight, j) => total + weight * data(sum.input)[first + j], 0);
            out[first + i + 1] = Math.exp(logDecay[i]) * out[first + i] + gain;
            terms += weights[i].length;
          });
        };
      }
      if (sum.kind === "general") {
        return () => {
          out[0] = 0;
          // The weight of each node in the integral so far.
          const mu: number[] = [];
          eachInterval(sum.panels, ({ weights }, first, i) => {
            weights[i].forEach((weight, j) => (mu[first + j] = (mu[first + j] ?? 0) + weight));
            const t = data(sum.times)[first + i + 1];
            const term = (r: number): number => evaluate(sum.term, t, stateAt(sum.inputs, r), sum.parameters)[0];
            out[first + i + 1] = mu.reduce((total, weight, r) => total + weight * term(r), 0);
            terms += mu.length;
          });
        };
      }
      throw new IvimError("unsupported", 'The "counting" backend does not know this kind of sum. Use "cpu".');
    },

    read: (vectors, peaksOf = []) => ({
      values: vectors.map((vector) => data(vector).slice()),
      // Math.max lets a NaN through, as a peak must.
      peaks: peaksOf.map((vector) => data(vector).reduce((peak, value) => Math.max(peak, Math.abs(value)), 0)),
    }),
    dispose: () => void (store.length = 0),
  };
}

const engine: Engine = {
  name: "counting",
  precisions: ["f64"],
  onHost: true,
  workspace: ({ nodes }) => workspaceOf(nodes),
  compile: () => undefined,
};
const counting: Backend = { kind: "backend", name: "counting", connect: () => engine };

console.log(`Passed: ${(await checkBackend(counting)).join("; ")}`);

// One multiplier, given in two ways: as a rate, which makes a recurrence, and as text, which makes a dense sum.
const solver = createSolver({ plugins: [counting], backend: "counting" });
const riccati = defineProblem({ equations: "u' = 2*u - u^2 + 1", initial: { u: 0 }, span: [0, 1] });
for (const multiplier of [{ alpha: [-2] }, { lambda: "-exp(-2*(s - t))" }]) {
  terms = 0;
  const { final, stats } = await solver.solve(riccati, { method: ivim({ nodes: 201, iterations: 20, multiplier }) });
  console.log(`${stats.backend}, ${Object.keys(multiplier)}: u(1) = ${final[0].toFixed(6)} from ${terms} terms`);
}
