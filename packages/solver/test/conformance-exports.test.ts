// The public entries must be enough to write a real plugin.
import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

/** What a file imports or re-exports, types included, as [module, name]. A whole module has the name "*". */
function linksOf(url: URL): [string, string][] {
  const { statements } = ts.createSourceFile(url.pathname, readFileSync(url, "utf8"), ts.ScriptTarget.Latest);
  return statements
    .filter((statement) => statement.moduleSpecifier)
    .flatMap(({ moduleSpecifier, importClause, exportClause }) => {
      const names = (importClause?.namedBindings ?? exportClause)?.elements?.map((one) => one.propertyName ?? one.name);
      return (names ?? [{ text: "*" }]).map(({ text }) => [moduleSpecifier.text, text]);
    });
}

const published = ["index", "core"].flatMap((entry) => linksOf(new URL(`../src/${entry}.ts`, import.meta.url)));
const VALIDATION_AND_CACHING = [
  ["zod/mini", "*"],
  // That is `defineScheme` from ivim/core, by its own path.
  ["../define-scheme.ts", "defineScheme"],
  ...["validate", "didYouMean", "lazy", "remember"].map((name) => ["@ivim/core", name]),
];

function unpublishedImports(method: string): string[] {
  const folder = new URL(`../../methods/src/${method}/`, import.meta.url);
  const allowed = new Set([...published, ...VALIDATION_AND_CACHING].map(String));
  return readdirSync(folder)
    .flatMap((file) => linksOf(new URL(file, folder)))
    .filter((link) => !link[0].startsWith("./") && !allowed.has(String(link)))
    .map(([, name]) => name);
}

test("rungeKutta uses only what ivim and ivim/core export, apart from validation and caching", () => {
  expect(unpublishedImports("runge-kutta")).toEqual([]);
});

test("the same test finds the internal tools that the built-in bases use", () => {
  expect(unpublishedImports("bases")).toContain("integralsTo");
});
