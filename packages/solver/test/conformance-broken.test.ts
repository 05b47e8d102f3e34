// Each plugin here has one fault, put there on purpose, and the check for that fault must find it.
import { chebyshev, hat, ivim, IvimError, radau, rungeKutta } from "ivim";
import { defineScheme, mul, square } from "ivim/core";
import { checkBackend, checkBasis, checkMethod } from "ivim/testing";
import { describe, expect, test } from "vitest";
import { definitionOf } from "../../core/src/index.ts";
import { cpuBackend } from "../../backend-cpu/src/index.ts";

const failureOf = (checking) =>
  checking.then(
    () => expect.unreachable("The plugin passed."),
    (error) => error,
  );
const failedIn = ({ message }) => [...message.matchAll(/^- (.+?)(?: \(f64\))?: /gm)].map(([, name]) => name);

/** Each row is the check that must fail, the fault, and the plugin. Every check that a sound plugin passes needs one. */
function mustFail(check, sound, rows) {
  test.each(rows)("%s: %s", async (name, _, plugin) =>
    expect(failedIn(await failureOf(check(plugin)))).toContain(name),
  );

  test("every check has a broken plugin", async () => {
    const names = (await check(sound)).map((name) => name.replace(" (f64)", ""));
    expect(new Set(rows.map(([name]) => name))).toEqual(new Set(names));
  });
}

/** An object with some members replaced. It can be of a class. */
const patched = (target, changes) =>
  new Proxy(
    {},
    { get: (_, key) => (Object.hasOwn(changes, key) ? changes[key] : (target[key]?.bind?.(target) ?? target[key])) },
  );
const scaled = (rows, factor) => rows.map((row) => row.map((value) => value * factor));

describe("bases", () => {
  const sound = chebyshev({ degree: 4 });
  function withRule(change, basis = sound) {
    const rules = [];
    return { ...basis, rule: (size) => (rules[size] ??= { ...basis.rule(size), ...change(basis.rule(size)) }) };
  }
  const heavy = (basis) => withRule(({ weights }) => ({ weights: scaled(weights, 1.01) }), basis);

  mustFail(checkBasis, sound, [
    ["sizes", "half an interval", { ...sound, windowSize: () => 4.5 }],
    ["sizes", "empty panels", { ...sound, panelSize: () => 0 }],
    ["shape of the rules", "a size taken for a count of nodes", { ...sound, rule: (size) => sound.rule(size + 1) }],
    ["shape of the rules", "NaN weights", withRule(({ weights }) => ({ weights: scaled(weights, NaN) }))],
    ["shape of the rules", "nodes on [-1, 1]", withRule(({ nodes }) => ({ nodes: nodes.map((x) => 2 * x - 1) }))],
    ["shape of the rules", "no error rows", withRule(() => ({ error: undefined }))],
    ["rules are kept", "a copy each time", { ...sound, rule: (size) => ({ ...sound.rule(size) }) }],
    ["cardinals", "mirrored", withRule(({ cardinals }) => ({ cardinals: (x) => cardinals(1 - x) }))],
    ["weights against cardinals", "1 % too heavy", heavy(sound)],
    ["weights against cardinals", "Radau's, 1 % too heavy", heavy(radau({ degree: 3 }))],
    ["order", "one too high", withRule(({ order }) => ({ order: order + 1 }))],
    ["error estimate", "far too small", withRule(({ error }) => ({ error: scaled(error, 1e-3) }))],
    ["error estimate", "an order too high", withRule(({ errorOrder }) => ({ errorOrder: errorOrder + 2 }))],
    ["in ivim()", "1 % too heavy", heavy(hat())],
    ["in adaptiveIvim()", "1 % too heavy", heavy(sound)],
  ]);

  test("one error lists every failed check, with what was found and what to mend", async () => {
    const error = await failureOf(checkBasis(withRule(({ error }) => ({ order: 9, error: scaled(error, 1e-3) }))));
    expect(error).toBeInstanceOf(IvimError);
    expect(failedIn(error).slice(0, 2)).toEqual(["order", "error estimate"]);
    expect(error.message).toContain("rule(1) claims order 9, and has order 2. Lower the claim");
  });
});

describe("stepping methods", () => {
  const sound = rungeKutta("dopri5");
  const [scheme] = sound.schemes();
  function withScheme(change) {
    const schemes = [{ ...scheme, ...change }];
    return { ...sound, schemes: () => schemes };
  }
  const withStepper = (change) =>
    withScheme({
      kernel: undefined,
      stepper(system) {
        const stepper = scheme.stepper(system);
        return { ...stepper, ...change(stepper, system) };
      },
    });
  const withRhs = (rhs) => (system) => scheme.stepper(patched(system, { rhs: (...args) => rhs(system, ...args) }));
  const timeless = withRhs((system, _, y, dy) => system.rhs(1, y, dy));
  const drifting = (k, system) =>
    scheme.kernel(k, patched(system, { rhs: (t, y) => system.rhs(t, y).map((slope) => mul(slope, 1.01)) }));
  const standsStill = (isBad) =>
    withStepper((stepper) => ({
      attempt(t, h, y, next) {
        const error = stepper.attempt(t, h, y, next);
        return isBad(error, next) ? (next.set(y), 0) : error;
      },
    }));

  const changingAttempts = (stepper, change) => ({
    ...stepper,
    attempt(...args) {
      const attempt = stepper.attempt(...args);
      return { ...attempt, ...change(attempt) };
    },
  });
  function withDefinition(change) {
    const definition = definitionOf(scheme);
    const stepper = (k, system) => changingAttempts(definition.stepper(k, system), (step) => change(step, system));
    const schemes = [defineScheme({ ...definition, stepper })];
    return { ...sound, schemes: () => schemes };
  }
  const squared = ({ error }) => ({ error: square(error) });

  mustFail(checkMethod, sound, [
    ["shape of the schemes", "no scheme", { ...sound, schemes: () => [] }],
    ["shape of the schemes", "no degree", withScheme({ degree: undefined })],
    ["closed forms", "the time is ignored", withScheme({ stepper: timeless, kernel: undefined })],
    [
      "a plain rhs",
      "text is taken for granted",
      withScheme({
        kernel: undefined,
        stepper: (system) => system.problem.model.rates.length && scheme.stepper(system),
      }),
    ],
    [
      "dense output",
      "straight lines",
      withStepper(() => ({
        dense: (_t, _h, y, next) => (theta, out) => out.set(y.map((value, v) => value + theta * (next[v] - value))),
      })),
    ],
    ["dense output", "a degree too low", withScheme({ degree: 2 })],
    [
      "backward spans",
      "the sign of h is lost",
      withStepper((stepper) => ({ attempt: (t, h, y, next) => stepper.attempt(t, Math.abs(h), y, next) })),
    ],
    [
      "f stays inside the span",
      "a look past the step",
      withStepper((stepper, system) => ({
        attempt: (t, h, y, next) => (system.rhs(t + 1.5 * h, y, next), stepper.attempt(t, h, y, next)),
      })),
    ],
    ["NaN is loud", "NaN is swallowed", standsStill(Number.isNaN)],
    ["blow-up is loud", "large values are held back", standsStill((_, next) => !(Math.abs(next[0]) < 100))],
    ["sweeps", "a kernel that drifts", withScheme({ kernel: drifting })],
    [
      "error follows the tolerance",
      "an error that is not in its units",
      withStepper((stepper, system) => ({ attempt: (...args) => stepper.attempt(...args) * system.rtol })),
    ],
    ["error is a norm", "no square root in a definition", withDefinition(squared)],
    [
      "error is a norm",
      "no square root in a plain stepper",
      withStepper((stepper) => ({ attempt: (...args) => stepper.attempt(...args) ** 2 })),
    ],
    [
      "error is a norm",
      "no square root in the kernel alone",
      withScheme({ kernel: (k, system) => changingAttempts(scheme.kernel(k, system), squared) }),
    ],
    [
      "a large model",
      "a position taken for a number",
      withDefinition(({ next }, { vectors }) => {
        const entries = Array.from({ length: vectors.size }, (_, i) => next.entry(i));
        return { next: { entry: (i) => entries[i] ?? 0 } };
      }),
    ],
    ["kernels are kept", "a copy each time", { ...sound, schemes: () => [{ ...scheme }] }],
    ["plain and kernel forms agree", "a plain form that ignores the time", withScheme({ stepper: timeless })],
    [
      "plain and kernel forms agree",
      "a kernel that overstates its error",
      withScheme({
        kernel(k, system) {
          const stepper = scheme.kernel(k, system);
          const overstated = (step) => ({ ...step, error: mul(step.error, 100) });
          return { ...stepper, attempt: (...args) => overstated(stepper.attempt(...args)) };
        },
      }),
    ],
  ]);
});

describe("grid methods", () => {
  const sound = ivim();
  const withSolve = (solve) => ({ kind: "grid", name: "broken", solve });
  const withResult = (change) =>
    withSolve(function* (request) {
      const result = yield* sound.solve(request);
      return { ...result, ...change(result) };
    });
  const quiet = withSolve(function* (request) {
    try {
      return yield* sound.solve(request);
    } catch (error) {
      return error.partial;
    }
  });
  const early = withSolve(function* (request) {
    request.system.rhs(request.problem.span[0] - 0.01, request.initial, request.initial.slice());
    return yield* sound.solve(request);
  });

  test.each([
    ["shape of the result", withSolve(async () => ({}))],
    ["shape of the result", withResult(({ y }) => ({ y: y[0] }))],
    ["closed forms", ivim({ iterations: 2 })],
    ["dense output", withResult(({ t, at }) => ({ at: () => at(t[0]) }))],
    ["f stays inside the span", early],
    ["NaN is loud", quiet],
    ["blow-up is loud", quiet],
    ["sweeps", { ...sound, scheme: ivim({ nodes: 3 }).scheme }],
  ])("%s", async (name, method) => expect(failedIn(await failureOf(checkMethod(method)))).toContain(name));
});

describe("backends", () => {
  const sound = cpuBackend();
  const cpu = sound.connect();
  function withEngine(change) {
    const engine = { ...cpu, ...change };
    return { kind: "backend", name: "broken", connect: () => engine };
  }
  const withWorkspace = (change) =>
    withEngine({
      compile: () => undefined,
      async workspace(options) {
        const workspace = await cpu.workspace(options);
        return patched(workspace, change(workspace));
      },
    });
  const withSum = (change) => withWorkspace((real) => ({ sum: (sum, output) => real.sum(change(sum), output) }));
  const withPeaks = (peakOf) =>
    withWorkspace((real) => ({
      read: (vectors, others = []) => ({ ...real.read(vectors), peaks: real.read(others).values.map(peakOf) }),
    }));
  const withProgram = (change) =>
    withEngine({
      async compile(...args) {
        const program = await cpu.compile(...args);
        return patched(program, change(program));
      },
    });
  const rewritten = (form, change) => {
    const walk = (node) =>
      Array.isArray(node)
        ? node.map(walk)
        : typeof node === "object"
          ? change(Object.fromEntries(Object.entries(node).map(([key, value]) => [key, walk(value)])))
          : node;
    return walk(form);
  };
  const withKernel = (change) => withEngine({ compile: (kernel, as) => cpu.compile(rewritten(kernel, change), as) });
  const withMap = (change) => withWorkspace((real) => ({ map: (map, outputs) => real.map(change(map), outputs) }));
  const swapping = (from, to) => (step) => (step.op === from ? { ...step, op: to } : step);
  const growing = (group) => ({ ...group, logDecay: group.logDecay?.map((value) => -value) });
  const decline = (kind) =>
    withSum((sum) => {
      if (sum.kind === kind) throw new IvimError("unsupported", "Not here.");
      return sum;
    });

  mustFail(checkBackend, sound, [
    ["shape of the engine", "no compile", withEngine({ compile: undefined })],
    ["the engine is kept", "a copy each time", { ...withEngine({}), connect: () => ({ ...cpu }) }],
    ["vectors", "writes are lost", withWorkspace(() => ({ write() {} }))],
    ["maps", "parameters in reverse", withMap((map) => ({ ...map, parameters: [...map.parameters].reverse() }))],
    [
      "operators in maps",
      "trunc taken for floor",
      withMap((map) => ({ ...map, formulas: rewritten(map.formulas, swapping("trunc", "floor")) })),
    ],
    ["peaks", "the sign is kept", withPeaks((values) => Math.max(...values))],
    ["peaks", "NaN is passed over", withPeaks((values) => values.reduce((a, b) => Math.max(a, Math.abs(b) || 0), 0))],
    ["exponential sums", "decay taken for growth", withSum((sum) => ({ ...sum, panels: sum.panels.map(growing) }))],
    ["general sums", "groups in reverse", withSum((sum) => ({ ...sum, panels: sum.panels.toReversed() }))],
    ["operators in kernels", "≤ taken for <", withKernel(swapping("le", "lt"))],
    [
      "control flow",
      "branches swapped",
      withKernel((step) =>
        step.otherwise?.length > 0 ? { ...step, then: step.otherwise, otherwise: step.then } : step,
      ),
    ],
    [
      "batches of 0, 1, 63 and 65",
      "an odd run out is dropped",
      withProgram((real) => ({
        async runMany(batch) {
          const result = await real.runMany(batch);
          if (batch.count % 2) result.outputs[batch.count - 1] = 0;
          return result;
        },
      })),
    ],
    [
      "single runs",
      "the first shared values are kept",
      withProgram((real) => {
        let first;
        return { runOne: (shared, ...rest) => real.runOne((first ??= shared), ...rest) };
      }),
    ],
    [
      "calls to the host",
      "the time is not passed",
      withKernel((step) => (step.kind === "call" ? { ...step, time: step.state[0] } : step)),
    ],
    [
      "aborts",
      "the signal is ignored",
      withProgram((real) => ({ runMany: (batch) => real.runMany({ ...batch, signal: undefined }) })),
    ],
    ["ivim()", "no exponential sums", decline("exponential")],
    [
      "sweeps",
      "the first run's inputs for all",
      withProgram((real) => ({
        runMany: (batch) => real.runMany({ ...batch, inputs: batch.inputs.map(() => batch.inputs[0]) }),
      })),
    ],
  ]);

  test("a backend may decline a kind of sum, and the list says so", async () => {
    expect(await checkBackend(decline("general"))).toContain("general sums (f64): declined as unsupported");
  });
});
