// `npm start`: solves the paper's three examples on each backend that is present, and draws the paper's figures.
import { mkdirSync, writeFileSync } from "node:fs";
import { solve } from "ivim";
import { adapterLabel, duration, table } from "../../scripts/format.mjs";
import { examples, largestError } from "./examples.mjs";
import { paperFigures } from "./figures.mjs";

/** The solution, and the best time of the solves that fit in a third of a second after the first. */
async function timedSolve(problem, options) {
  const solution = await solve(problem, options);
  const deadline = performance.now() + 300;
  let best = Infinity;
  while (performance.now() < deadline) {
    const start = performance.now();
    await solve(problem, options);
    best = Math.min(best, performance.now() - start);
  }
  return { solution, seconds: best / 1000 };
}

async function report(backend) {
  const rows = [];
  let stats;
  for (const item of examples) {
    const { solution, seconds } = await timedSolve(item.problem, { backend, method: item.method(...item.largest) });
    rows.push([item.title, ...item.largest, largestError(item, solution).toExponential(1), duration(seconds)]);
    stats = solution.stats;
  }
  console.log(
    `\nBackend ${stats.backend}, ${stats.precision}${stats.adapter ? `, on ${adapterLabel(stats.adapter)}` : ""}\n`,
  );
  console.log(table(["Problem", "Nodes", "Iterations", "Largest error", "Time, warm"], rows));
}

await report("cpu");
try {
  await report("gpu");
} catch (error) {
  if (error.code !== "backend-unavailable") throw error;
  console.log(`\nBackend gpu is not present. ${error.message}`);
}

console.log("\nThe paper's figures:");
mkdirSync("out", { recursive: true });
for (const [name, svg] of Object.entries(paperFigures())) {
  writeFileSync(`out/${name}`, svg);
  console.log(`  out/${name}`);
}
