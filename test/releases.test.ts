// Programs written against a release must keep working. releases/ holds each one's own, which are never edited: the
// programs of its manual, its examples, and the names that it exported.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { denoBinary } from "../scripts/hosts.mjs";
import { compile, consumerFolder, node, root, run, surprisesIn } from "./support.ts";

const releases = join(root, "test/releases");

describe.each(readdirSync(releases))("the programs of release %s", (release) => {
  const files = readdirSync(join(releases, release), { recursive: true, encoding: "utf8" });
  const typed = files.filter((file) => file.endsWith(".ts"));
  const programs = [...typed, ...files.filter((file) => file.endsWith("main.mjs"))];
  const folder = consumerFolder("ml-levenberg-marquardt");
  let typeErrors: string;

  beforeAll(async () => {
    cpSync(join(releases, release), folder, { recursive: true });
    // Verbatim, or the compiler would quietly drop the export of a value that has become only a type.
    const options = { lib: ["ES2023", "DOM"], types: ["node"], verbatimModuleSyntax: true };
    typeErrors = await compile(folder, typed, options).catch((error: Error) => error.message);
  });

  test("type-check", () => {
    expect(typeErrors).toBe("");
  });

  test.each(programs)("%s runs, and prints no NaN or undefined by accident", { timeout: 120_000 }, async (file) => {
    const script = file.replace(/\.ts$/, ".js");
    const output = await (file.includes("deno")
      ? run(folder, denoBinary(), ["run", "--no-prompt", script], 110_000)
      : node(folder, script));
    // A conformance check lists what passed, such as "NaN is loud".
    const results = output.replace(/^Passed: .*/gm, "");
    expect(surprisesIn(results, readFileSync(join(folder, file), "utf8")), output).toEqual([]);
  });
});
