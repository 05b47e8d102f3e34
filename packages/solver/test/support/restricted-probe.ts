// Solves one problem of each kind, or of the kinds that it is given, and prints how far each is from its closed form.
import { defineProblem, homotopy, ivim, rungeKutta, solveSync, sweep } from "ivim";
import { ring } from "./copies.ts";

const missOf = (got, want) => Math.max(...want.map((value, k) => Math.abs(got[k] - value)));
const decay = defineProblem({ equations: "y' = -k*y", parameters: { k: 1 }, initial: { y: 1 }, span: [0, 1] });
const byMethod = (method) => missOf(solveSync(decay, { method }).at(0.4), [Math.exp(-0.4)]);

function byRing(size, form, linearSolver) {
  const stiff = ring(size, { rate: 1e4, span: [0, 0.1] });
  const { final, stats } = solveSync(defineProblem(stiff[form]), { linearSolver });
  return stats.switches > 0 ? missOf(final, stiff.at(0.1)) : 1;
}

const sawtooth = (events) => defineProblem({ equations: "y' = 1", initial: { y: 0 }, span: [0, 3.5], events });

const checks = {
  default: () => byMethod(),
  dop853: () => byMethod(rungeKutta()),
  dopri5: () => byMethod(rungeKutta("dopri5")),
  ivim: () => byMethod(ivim({ nodes: 500 })),
  homotopy: () => byMethod(homotopy({ nodes: 500 })),
  "small stiff text": () => byRing(5, "text"),
  "small stiff function": () => byRing(5, "plain"),
  "large stiff function": () => byRing(51, "plain"),
  banded: () => byRing(51, "text", "banded"),
  sparse: () => byRing(51, "text", "sparse"),
  krylov: () => byRing(51, "text", "krylov"),
  "text events": () =>
    missOf(solveSync(sawtooth([{ when: "y - 1", then: "y = 0" }]), { saveAt: [1.25, 3.5] }).y[0], [0.25, 0.5]),
  "function events": () =>
    missOf(solveSync(sawtooth([{ when: (_t, y) => y[0] - 1, then: (_t, y) => y.fill(0) }])).final, [0.5]),
  fractional() {
    const { final } = solveSync(defineProblem({ equations: "D^0.5 y = 1", initial: { y: 0 }, span: [0, 1] }));
    return missOf(final, [2 / Math.sqrt(Math.PI)]);
  },
  integrals() {
    const equations = "i in 1..20; u[i]' = 1 + 4/3*t^1.5 - integral(u[i](s)/sqrt(t - s), s)";
    const { final } = solveSync(defineProblem({ equations, initial: { u: 0 }, span: [0, 1] }));
    return missOf(final, Array(20).fill(1));
  },
  async sweep() {
    const { final, reduced } = await sweep(decay, { vary: { k: [1, 2] }, reduce: { usual: { mean: "y" } } });
    return missOf([...final[0], reduced.usual[0]], [Math.exp(-1), Math.exp(-2), 1 - Math.exp(-1)]);
  },
  async "large sweep"() {
    const stiff = ring(70, { rate: 1e4, span: [0, 0.1] });
    const { final } = await sweep(defineProblem(stiff.text), { vary: { rate: [1, 1e4] }, threads: 2 });
    return missOf(
      final.map((column) => column[1]),
      stiff.at(0.1),
    );
  },
};

const [misses, chosen] = [{}, process.argv.slice(2)];
for (const name of chosen.length > 0 ? chosen : Object.keys(checks)) misses[name] = await checks[name]();
console.log(JSON.stringify(misses));
