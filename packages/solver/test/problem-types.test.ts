import type { Problem } from "@ivim/core";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, expectTypeOf, test } from "vitest";
import { defineProblem, type ProblemSpec, type TextSpec } from "../src/problem/index.ts";

/** Never called: the test below has the compiler read it. */
export function typeChecks(values: Record<string, number>, anySpec: ProblemSpec, textSpec: TextSpec) {
  const span = [0, 1];
  const text = defineProblem({
    equations: "u'' = -k*u",
    initial: { u: 1, "u'": 0 },
    parameters: { k: 1 },
    span,
    events: [{ when: (t, y, p) => y[0] - p.k, direction: -1 }],
  });
  expectTypeOf(text).toEqualTypeOf<Problem<"u" | "u'", "k">>();
  expectTypeOf(text).toExtend<Problem>();
  expectTypeOf(defineProblem({ equations: ["u' = 1"], initial: { u: 1 }, span })).toEqualTypeOf<Problem<"u", never>>();

  const parameters = { k: 1 };
  expectTypeOf(defineProblem({ equations: "u' = k; u(0) = 1", parameters, span })).toEqualTypeOf<
    Problem<string, "k">
  >();
  expectTypeOf(defineProblem({ equations: "", initial: { u: "k", v: 1 }, parameters, span })).toEqualTypeOf<
    Problem<"u" | "v", "k">
  >();
  expectTypeOf(textSpec.initial.u).toEqualTypeOf<number>();
  const tables = { rain: { x: [0, 1], y: new Float64Array(2) } };
  expectTypeOf(defineProblem({ equations: "", initial: { u: 1 }, tables, nonNegative: ["u"], span })).toEqualTypeOf<
    Problem<"u", never>
  >();

  const named = defineProblem({
    rhs(t, y, dy, p) {
      expectTypeOf(p).toEqualTypeOf<Readonly<Record<"k" | "a", number>>>();
      // @ts-expect-error There is no such parameter.
      dy[0] = p.kk;
    },
    initial: new Float64Array(2),
    names: ["x", "v"],
    parameters: { k: 1, a: 0.5 },
    orders: ["a", 1],
    span,
  });
  expectTypeOf(named).toEqualTypeOf<Problem<"x" | "v", "k" | "a">>();
  expectTypeOf(defineProblem({ rhs() {}, initial: [1], span })).toEqualTypeOf<Problem<`y${number}`, never>>();

  expectTypeOf(defineProblem({ equations: "", initial: values, parameters: values, span })).toEqualTypeOf<Problem>();
  expectTypeOf(defineProblem(anySpec)).toEqualTypeOf<Problem>();

  // @ts-expect-error Text takes its initial values by name.
  defineProblem({ equations: "u' = 1", initial: [1], span });
  // @ts-expect-error The option is misspelt.
  defineProblem({ equations: "u' = 1", initial: { u: 1 }, span, paramters: {} });
}

test("names flow through the types of defineProblem", () => {
  const file = fileURLToPath(import.meta.url);
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const { config } = ts.readConfigFile(`${root}/tsconfig.json`, ts.sys.readFile);
  const program = ts.createProgram([file], ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const source = program.getSourceFile(file) as ts.SourceFile;
  const faults = program.getSemanticDiagnostics(source).map(({ start = 0, messageText }) => {
    const { line } = source.getLineAndCharacterOfPosition(start);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  expect(faults).toEqual([]);
});
