import { adaptiveIvim, createSolver, defineProblem } from "ivim";
import { describe, expect, test } from "vitest";
import { CPU_PARTS, CpuProgram, cpuBackend } from "../../backend-cpu/src/index.ts";
import { ring } from "./support/copies.ts";
import { ball, failureOf, gap, text, withoutKernels } from "./support/helpers.ts";

/** The instructions of 0.1.0. This list never grows. */
const RELEASED =
  "constant compute declare read write allocate load store input shared output call if loop repeat finish";

const kindsIn = (block = []) =>
  block.flatMap(({ kind, then, otherwise, body }) => [
    kind,
    ...[then, otherwise, body].flatMap((inner) => kindsIn(inner)),
  ]);

/** A solver whose backend has only the members of 0.1.0, and the kernels that it has been sent. */
function releasedSolver(onHost) {
  const [kernels, known] = [[], new Set(RELEASED.split(" "))];
  const engine = {
    name: "older",
    precisions: ["f64"],
    onHost,
    workspace: cpuBackend().connect().workspace,
    compile(kernel) {
      const unknown = kindsIn([...kernel.start, ...kernel.step]).filter((kind) => !known.has(kind));
      expect(unknown.concat(onHost ? [] : kindsIn(kernel.step).filter((kind) => kind === "call"))).toEqual([]);
      kernels.push(kernel);
      const program = new CpuProgram(kernel, CPU_PARTS.scriptFor);
      return { runOne: (...given) => program.runOne(...given), runMany: (batch) => program.runMany(batch) };
    },
  };
  return { kernels, ...createSolver({ backend: { kind: "backend", name: "older", connect: () => engine } }) };
}

const stiffRing = (size) => ring(size, { rate: 1e4, span: [0, 1] });
const firstLanding = Math.sqrt(2 / 9.81);

describe.each([true, false])("a released backend with onHost %s", (onHost) => {
  const { solve, sweep, kernels } = releasedSolver(onHost);

  test.each([3, 20])("solves and sweeps %d stiff variables in its own kernels", async (size) => {
    const [{ text: spec, at }, before] = [stiffRing(size), kernels.length];
    const problem = defineProblem(spec);
    const [{ final }, runs] = [await solve(problem), await sweep(problem, { vary: { rate: [1e4] } })];
    expect(gap([...final, ...runs.final.map(([value]) => value)], [...at(1), ...at(1)])).toBeLessThan(1e-5);
    expect([runs.stats.kernel, kernels.length - before]).toEqual([true, 4]);
  });

  test("follows events that are text, and ones that are functions", async () => {
    const asFunctions = [{ when: (_t, y) => y[0], direction: -1, then: (_t, y) => void (y[1] *= -0.8) }];
    for (const problem of [ball(1.5), ball(1.5, { events: asFunctions })]) {
      const { events } = await solve(problem);
      expect(
        gap(
          events.map(({ t }) => t),
          [firstLanding, 2.6 * firstLanding],
        ),
      ).toBeLessThan(1e-9);
    }
  });

  test("solves a fractional equation", async () => {
    const { final } = await solve(text("D^0.5 y = 1", { y: 0 }, [0, 1]));
    expect(final[0]).toBeCloseTo(2 / Math.sqrt(Math.PI), 5);
  });
});

describe("what no released kernel can hold", () => {
  const [large, small] = [stiffRing(100), stiffRing(4)];
  const jacobian = (_t, _y, J, { rate }) => J.forEach((row) => row.set([rate, -2 * rate, rate]));
  const cases = [
    ["a large model", large.text, {}, large.at(1)],
    ["a large function", large.plain, {}, large.at(1)],
    ["a function with a jacobian", { ...small.plain, sparsity: small.sparsity, jacobian }, {}, small.at(1)],
    ["Krylov's method", small.text, { linearSolver: "krylov" }, small.at(1)],
    ["a method with no kernel", small.text, { method: withoutKernels(adaptiveIvim()) }, small.at(1)],
  ];

  test.each(cases)("%s is solved and swept on a released host", async (_, spec, options, wanted) => {
    const [{ solve, sweep }, problem] = [releasedSolver(true), defineProblem(spec)];
    const [{ final, stats }, runs] = [
      await solve(problem, options),
      await sweep(problem, { ...options, vary: { rate: [1e4] } }),
    ];
    expect(gap([...final, ...runs.final.map(([value]) => value)], [...wanted, ...wanted])).toBeLessThan(1e-5);
    expect([stats.backend, runs.stats.kernel]).toEqual(["older", false]);
  });

  test.each(cases)("%s is refused by name on a released device", async (_, spec, options) => {
    const [{ solve, sweep }, problem] = [releasedSolver(false), defineProblem(spec)];
    for (const call of [() => solve(problem, options), () => sweep(problem, { ...options, vary: { rate: [1e4] } })]) {
      const { code, message } = await failureOf(call);
      expect([code, message]).toEqual(["unsupported", expect.stringContaining('The "older" backend cannot')]);
    }
  });
});
