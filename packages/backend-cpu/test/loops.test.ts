import { add, mul, recordLoopKernel, shifted, withLoops } from "@ivim/core";
import { describe, expect, test } from "vitest";
import { interpretKernel } from "../src/interpreter/machine.ts";
import { lowerToScript } from "../src/js/kernel.ts";
import { ScriptRunner } from "../src/js/program.ts";
import { runNow } from "../src/threads/worker-pool.ts";
import { bySlot } from "@ivim/core";
import { batchWorkload, lanesFor } from "../src/wasm/batch.ts";
import { lowerToWasm } from "../src/wasm/kernel.ts";
import { SingleRunner } from "../src/wasm/single.ts";
import { hostRoutine, outputCount, randomLoopKernel, recorded, reference } from "./random-loops.ts";
import { column } from "./random.ts";

const RUNNERS = Object.entries({
  WebAssembly: (kernel) => new SingleRunner(lowerToWasm(kernel, 1)),
  JavaScript: (kernel) => new ScriptRunner(lowerToScript(kernel)),
  "the interpreter": (kernel) => new ScriptRunner(interpretKernel(kernel)),
});

/** The first output that differs. The builders can change the sign of a zero, which `!==` passes over. */
function difference(found, wanted) {
  const slot = wanted.findIndex((value, k) => value !== found[k]);
  return slot < 0 ? undefined : { slot, found: found[slot], wanted: wanted[slot] };
}

// After a change to a lowering, a run with IVIM_SEEDS=1000 and a longer --testTimeout is worth its time.
const SEEDS = Number(process.env.IVIM_SEEDS ?? 24);

test("single runs of random kernels with loops match the reference in every lowering", () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const [define, count] = [randomLoopKernel(seed), outputCount(seed)];
    const kernel = recordLoopKernel(recorded(define, "single"));
    const host = { routines: kernel.hostArrays.map(() => hostRoutine) };
    const inputs = Float64Array.of((seed % 7) - 3, (seed % 5) + 1);
    const wanted = reference(define, inputs, count, "single");
    for (const [name, runnerOf] of RUNNERS)
      expect
        .soft(difference(runnerOf(kernel).run(inputs, count, host), wanted), `${name}, seed ${seed}`)
        .toBeUndefined();
  }
});

test("batches of random kernels with loops match the reference", () => {
  const [count, inputs] = [3, Float64Array.of(1, -4, 7, 2, 5, -3)];
  for (let seed = 1e4; seed < 1e4 + SEEDS / 4; seed++) {
    const [define, slots] = [randomLoopKernel(seed), outputCount(seed)];
    const [kernel, outputs] = [recordLoopKernel(recorded(define, "batch")), new Float64Array(count * slots)];
    const batch = { count, inputs, shared: new Float64Array(), outputs: slots };
    runNow(
      batchWorkload(lowerToWasm(kernel, lanesFor(kernel), "batch"), batch, bySlot(outputs, batch.count, batch.outputs)),
    );
    for (let run = 0; run < count; run++) {
      const wanted = reference(define, column(inputs, count, run), slots, "batch");
      expect(difference(column(outputs, count, run), wanted), `seed ${seed}, run ${run}`).toBeUndefined();
    }
  }
});

const kernelOf = (step) =>
  recordLoopKernel((run) => ({ start: () => run.finish(), step: () => step(withLoops(run, run.loops), run) }));

describe.each(RUNNERS)("%s", (_, runnerOf) => {
  const resultOf = (step) => runnerOf(kernelOf(step)).run(Float64Array.of(2, 3, 5), 1)[0];

  test("adds a product to a sum that is one of its factors", () => {
    const result = resultOf((_, run) => {
      const [a, b, c] = [0, 1, 2].map((slot) => run.shared(slot));
      const product = mul(a, b);
      run.output(0, add(product, mul(product, c)));
    });
    expect(result).toBe(36);
  });

  test("keeps what it read from a place that a computed position then overwrites", () => {
    const result = resultOf((k, run) => {
      const row = k.workRow(4);
      row.set(2, run.shared(1));
      const before = row.get(2);
      row.set(k.positionOf(run.shared(0)), 10);
      run.output(0, add(before, row.get(2)));
    });
    expect(result).toBe(13);
  });

  test("keeps what each turn of a repeat read before it wrote", () => {
    const result = resultOf((k, run) => {
      const [power, total] = [k.cell(run.shared(0)), k.cell(0)];
      k.repeat(3, () => {
        const before = power.get();
        power.set(mul(before, 2));
        total.set(add(total.get(), before));
      });
      run.output(0, total.get());
    });
    expect(result).toBe(2 + 4 + 8);
  });

  test("keeps the later of two stores to one place", () => {
    const result = resultOf((k, run) => {
      const [row, two] = [k.workRow(20), run.shared(0)];
      k.each(0, 20, (i) => row.set(i, two));
      k.each(0, 20, (i) => {
        const before = row.get(i);
        row.set(i, two);
        row.set(i, mul(before, 7));
      });
      run.output(0, row.get(11));
    });
    expect(result).toBe(14);
  });
});

test.each(
  Object.entries({
    "a cell": (k, row, i) => row.set(i, k.cell(row.get(i)).get()),
    "a position from the turn's data": (k, row, i) => row.set(i, row.get(k.positionOf(row.get(i)))),
    "a shared value from the turn's data": (_, row, i, run) => row.set(i, run.shared(0, row.get(i))),
    "a call to the host": (_, row, i, run) => row.set(i, run.call(0, [row.get(i)])[0]),
    "a routine of the host": (_k, _row, _i, run) => run.host([]),
    "a diagonal": (k, row, i) => row.set(i, k.table([[1], [2]]).get(i, i)),
    "a store to one place": (_, row, i) => row.set(0, row.get(i)),
    "the turn's number": (k, row, i) => row.set(i, k.realOf(i)),
  }),
)("each() refuses %s", (_, body) => {
  const step = (k, run) => {
    const row = k.workRow(4);
    k.each(0, 4, (i) => body(k, row, i, run));
  };
  expect(() => kernelOf(step)).toThrow("Use range()");
});

test.each(RUNNERS.slice(1))("%s reads inputs at computed slots", async (_, runnerOf) => {
  const kernel = recordLoopKernel((k) => ({
    start: () => k.loops.range(0, 2, (i) => k.output(0, k.input(shifted(i, 1)), k.loops.realOf(i))),
    step: () => k.finish(),
  }));
  const batch = { count: 2, inputs: Float64Array.of(1, 2, 3, 4, 5, 6), shared: new Float64Array(), outputs: 2 };
  expect([...(await runnerOf(kernel).runMany(batch)).outputs]).toEqual([3, 4, 5, 6]);
});
