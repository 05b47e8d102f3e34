import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "tsup";
import { afterAll, beforeAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "ivim-solver-"));
const probe = join(folder, "restricted-probe.mjs");
afterAll(() => rmSync(folder, { recursive: true }));
beforeAll(() =>
  build({
    config: false,
    entry: [fileURLToPath(new URL("support/restricted-probe.ts", import.meta.url))],
    outDir: folder,
    outExtension: () => ({ js: ".mjs" }),
    format: "esm",
    target: "es2022",
    noExternal: [/^(?!webgpu$|gpu\.js$)/],
    external: ["webgpu", "gpu.js"],
    silent: true,
  }),
);

async function expectRightAnswers(count, command, ...words) {
  const { stdout } = await promisify(execFile)(command, words, { timeout: 50_000 });
  const misses = Object.entries(JSON.parse(stdout));
  expect(misses).toHaveLength(count);
  expect(misses.filter(([, miss]) => miss === null || miss > 5e-6)).toEqual([]);
}

test("every kind of problem is solved with no WebAssembly and no generated code", () =>
  expectRightAnswers(17, process.execPath, "--no-expose-wasm", "--disallow-code-generation-from-strings", probe));

test.runIf(process.platform === "linux")(
  "sweeps and solves run in 8 GB of address space, less than WebAssembly reserves",
  () =>
    expectRightAnswers(
      3,
      "sh",
      "-c",
      'ulimit -v 8000000 && exec "$@"',
      "sh",
      process.execPath,
      probe,
      "sweep",
      "large sweep",
      "integrals",
    ),
);
