// A solver of your own: its plugins, its defaults, and its own threads and devices.
import { adaptiveIvim, chebyshev, createSolver, defineProblem, linspace, rungeKutta } from "ivim";

const solver = createSolver({
  // A plugin is plain data with a name, so a built-in one with other options makes a new one.
  plugins: [
    { ...chebyshev({ degree: 12 }), name: "wide" },
    { ...rungeKutta("dopri5"), name: "dopri5" },
  ],
  // For calls that name none. The basis is looked up among this solver's plugins.
  method: adaptiveIvim({ basis: "wide" }),
  backend: "cpu",
});

const logistic = defineProblem({
  equations: "y' = r*y*(1 - y)",
  parameters: { r: 1 },
  initial: { y: 0.1 },
  span: [0, 5],
});

// The default above; a name, as from a settings file or a menu; and an object, which needs no registering.
for (const method of [undefined, "dopri5", rungeKutta()]) {
  const { final, stats } = await solver.solve(logistic, { method, rtol: 1e-10, atol: 1e-12 });
  console.log(`${stats.method}: y(5) = ${final[0].toFixed(10)} in ${stats.steps} steps`);
}

const runs = await solver.sweep(logistic, { vary: { r: linspace(0, 2, 1000) } });
console.log(`${runs.count} runs on the ${runs.stats.backend}: the last has y(5) = ${runs.final[0][999].toFixed(6)}`);

solver.dispose();
