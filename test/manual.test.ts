// Every ```ts block of the README and the manual is a whole program. All are type-checked, and each is run on the build.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compile, consumerFolder, node, root, surprisesIn } from "./support.ts";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);

const fences = pages.flatMap((page) => {
  const text = readFileSync(join(root, page), "utf8");
  return [...text.matchAll(/^[ \t]*```(\S*).*\r?\n([^]*?)^[ \t]*```/gm)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    // Blank lines in front make the line numbers in errors those of the page.
    return {
      place: `${page}:${line}`,
      file: `${page.replace(/\W/g, "-")}-${line}`,
      language,
      code: "\n".repeat(line) + code,
    };
  });
});
const programs = fences.filter(({ language }) => language === "ts");

const folder = consumerFolder();
let compiled;

beforeAll(async () => {
  for (const { file, code } of programs) writeFileSync(join(folder, `${file}.ts`), code);
  const files = programs.map(({ file }) => `${file}.ts`);
  compiled = await compile(folder, files, { lib: ["ES2023", "DOM"], types: ["node"] }).catch((error) => error.message);
});

test("the README has a program, and no page hides one under another language's name", () => {
  expect(programs.some(({ place }) => place.startsWith("README.md"))).toBe(true);
  expect(
    fences.filter(({ language }) => /^(m?js|javascript|typescript)$/.test(language)).map(({ place }) => place),
  ).toEqual([]);
});

test("the programs type-check", () => {
  expect(compiled).toBe("");
});

test.each(programs)("$place runs, and prints no NaN or undefined by accident", async ({ file, code }) => {
  const output = await node(folder, `${file}.js`);
  expect(surprisesIn(output, code), output).toEqual([]);
});
