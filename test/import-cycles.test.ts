import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "./support.ts";

type Graph = ReadonlyMap<string, readonly string[]>;

const packages = join(root, "packages");

/** The project's own files that a file names: imports of types, re-exports and dynamic imports too. */
function importsOf(file: string, source: string): string[] {
  return ts.preProcessFile(source).importedFiles.flatMap(({ fileName: specifier }) => {
    if (specifier.startsWith(".")) return join(dirname(file), specifier);
    return specifier.startsWith("@ivim/") ? join(packages, specifier.slice("@ivim/".length), "src/index.ts") : [];
  });
}

/** One cycle for each import that leads back to a file on the path of a depth-first search. */
function cyclesIn(graph: Graph): string[][] {
  const cycles: string[][] = [];
  const visited = new Set<string>();
  function visit(file: string, path: readonly string[]): void {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file]);
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of new Set(graph.get(file))) visit(next, [...path, file]);
  }
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test("no source file imports itself through others", () => {
  const files = readdirSync(packages).flatMap((name) =>
    readdirSync(join(packages, name, "src"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".ts"))
      .map((path) => join(packages, name, "src", path)),
  );
  const graph = new Map(files.map((file) => [file, importsOf(file, readFileSync(file, "utf8"))]));
  expect([...graph.values()].flat().filter((file) => !graph.has(file))).toEqual([]);
  expect(cyclesIn(graph).map((cycle) => cycle.map((file) => relative(packages, file)).join(" → "))).toEqual([]);
});

test.each([
  'import { a } from "./a.ts";',
  'import type { A } from "./a.ts";',
  'export * from "./a.ts";',
  'const a = await import("./a.ts");',
])("a cycle is found when it is closed by %s", (source) => {
  const [a, b] = [join(packages, "a.ts"), join(packages, "b.ts")];
  const graph = new Map([
    [a, [b]],
    [b, importsOf(b, source)],
  ]);
  expect(cyclesIn(graph)).toEqual([[a, b, a]]);
});
