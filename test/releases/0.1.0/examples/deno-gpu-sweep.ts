// A sweep on the GPU, with a progress bar. Deno has WebGPU built in, so it needs no other package.
// Which drive makes a damped spring swing widest? 200 frequencies by 100 dampings make 20,000 runs.
import { defineProblem, linspace, sweep, type SweepProgress } from "ivim";

const spring = defineProblem({
  equations: "x'' = cos(w*t) - c*x' - x",
  parameters: { w: 1, c: 0.5 },
  initial: { x: 0, "x'": 0 },
  span: [0, 30],
});

function drawBar({ fraction, done, count }: SweepProgress): void {
  const bar = "#".repeat(Math.round(30 * fraction)).padEnd(30, ".");
  // The escape moves the cursor up a line, so that each bar replaces the last.
  console.log(`\x1b[A[${bar}] ${done} of ${count}`);
}

const [c, w] = [linspace(0.5, 1, 100), linspace(0.5, 1.5, 200)];
console.log("Compiling…");
const runs = await sweep(spring, {
  backend: "gpu",
  vary: { c, w },
  // This is computed on the device, so no trajectory is read back.
  reduce: { swing: { max: "abs(x)" } },
  onProgress: drawBar,
});

const { swing } = runs.reduced;
const widest = swing.indexOf(Math.max(...swing));
// The first name in `vary` changes slowest.
const [damping, frequency] = [c[Math.floor(widest / w.length)], w[widest % w.length]];
console.log(`Widest swing: ${swing[widest].toFixed(3)}, at c = ${damping.toFixed(3)} and w = ${frequency.toFixed(3)}`);
console.log(`${runs.failures.length} failures, on the ${runs.stats.backend} (${runs.stats.adapter})`);
