import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ivim-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);
  return folder;
}

/** A scratch project in which the build is installed as "ivim", beside some of the checkout's own packages. */
export function consumerFolder(...packages: string[]): string {
  const folder = scratchFolder();
  const links = [["ivim", root], ...packages.map((name) => [name, join(root, "node_modules", name)])];
  mkdirSync(join(folder, "node_modules"));
  for (const [name, target] of links) symlinkSync(target, join(folder, "node_modules", name), "junction");
  const dependencies = Object.fromEntries(links.map(([name]) => [name, "*"]));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", dependencies }));
  return folder;
}

/** The signs of a fault that a program printed, and that its code does not speak of. */
export const surprisesIn = (output: string, code: string): string[] =>
  ["NaN", "undefined"].filter((word) => output.includes(word) && !code.includes(word));

/** What `npm test` and vitest add to the environment would make a program behave unlike a user's. */
const userEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|NODE_PATH|VITEST|npm_config_local_prefix)/.test(name)),
  );

/** Gives a program's output. It must exit by itself, with status 0. */
export async function run(cwd: string, program: string, args: string[], timeout = 50_000) {
  const env = { ...userEnvironment(), DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" };
  const shell = program === "npm" && process.platform === "win32";
  try {
    return (await promisify(execFile)(program, args, { cwd, env, shell, timeout, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.killed ? "Timed out. " : ""}${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, args);

/** Type-checks strictly, the package's own declarations included, and writes JavaScript beside each file. */
export function compile(cwd: string, files: string[], options: object) {
  const strict = { strict: true, skipLibCheck: false, target: "ES2022", module: "NodeNext", moduleDetection: "force" };
  const compilerOptions = { ...strict, typeRoots: [join(root, "node_modules/@types")], ...options };
  writeFileSync(join(cwd, "check.json"), JSON.stringify({ compilerOptions, files }));
  return node(cwd, join(root, "node_modules/typescript/bin/tsc"), "--project", "check.json");
}
