import { adaptiveIvim, chebyshev, cubicSpline, gpuBackend, hat, homotopy, ivim, radau, rungeKutta } from "ivim";
import { checkBackend, checkBasis, checkMethod } from "ivim/testing";
import { afterAll, describe, expect, test } from "vitest";
import { cpuBackend } from "../../backend-cpu/src/index.ts";

test.each([hat(), cubicSpline(), chebyshev(), chebyshev({ degree: 3 }), radau(), radau({ degree: 3 })])(
  "the basis $name conforms",
  async (basis) => expect(await checkBasis(basis)).toHaveLength(9),
);

test.each(
  Object.entries({
    "adaptiveIvim()": adaptiveIvim(),
    "adaptiveIvim with hat()": adaptiveIvim({ basis: hat() }),
    "adaptiveIvim with cubicSpline()": adaptiveIvim({ basis: cubicSpline() }),
    "adaptiveIvim, linearised": adaptiveIvim({ multiplier: "linearised" }),
    dop853: rungeKutta(),
    dopri5: rungeKutta("dopri5"),
  }),
)("the stepping method %s conforms", async (_, method) => expect(await checkMethod(method)).toHaveLength(14));

test("the grid methods conform, and the list says what one declined", async () => {
  expect(await checkMethod(ivim())).toHaveLength(9);
  expect(await checkMethod(ivim({ basis: chebyshev(), nodes: 33 }), { accuracy: 1e-9 })).toContain("a plain rhs");
  expect(await checkMethod(homotopy())).toContain("a plain rhs: declined as unsupported");
});

describe.each([
  { backend: cpuBackend(), precision: "f64" },
  { backend: gpuBackend(), precision: "f32" },
  { backend: gpuBackend(), precision: "df64" },
])("the backend $backend.name", ({ backend, precision }) => {
  afterAll(() => backend.dispose());

  test(`conforms in ${precision}, and declines nothing`, { timeout: 120_000 }, async () => {
    const checked = await checkBackend(backend, { precision });
    const names = ["exponential sums", "general sums", "operators in kernels", "control flow", "sweeps"];
    expect(checked).toEqual(expect.arrayContaining(names.map((name) => `${name} (${precision})`)));
    expect(checked.join()).not.toContain("declined");
  });
});

test("what is no plugin, or one of another kind, or a misspelt option, is refused", async () => {
  await expect(checkBasis(chebyshev)).rejects.toThrow("call it");
  await expect(checkMethod(hat())).rejects.toThrow('"hat" is a basis, and this checks a method');
  await expect(checkBackend(undefined)).rejects.toMatchObject({ code: "invalid-input" });
  await expect(checkMethod(ivim(), { acuracy: 0.1 })).rejects.toThrow("accuracy");
  await expect(checkBackend(cpuBackend(), { precision: "f32" })).rejects.toThrow('do not include "f32"');
});
