import { defineProblem, IvimError } from "ivim";
import { expect } from "vitest";

export const text = (equations, initial, span, rest = {}) => defineProblem({ equations, initial, span, ...rest });

export const tight = (tolerance) => ({ rtol: tolerance, atol: tolerance });

/** The largest difference, relative where the values are large. NaN counts as infinite. */
export function gap(got, want) {
  expect(got.length).toBe(want.length);
  return Math.max(
    0,
    ...Array.from(want, (value, k) => Math.abs(got[k] - value) / (1 + Math.abs(value)) + 0).map((d) =>
      d >= 0 ? d : Infinity,
    ),
  );
}

/** The IvimError that a call ends in. */
export async function failureOf(call) {
  const error = await Promise.resolve()
    .then(call)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(IvimError);
  return error;
}

/** The same method with its kernels taken away, so that it runs as plain code. */
export function withoutKernels(method) {
  const plain = new WeakMap();
  const strip = (scheme) => plain.get(scheme) ?? plain.set(scheme, { ...scheme, kernel: undefined }).get(scheme);
  return { ...method, schemes: (setting) => method.schemes(setting).map(strip) };
}

export const lorenz = (end) =>
  text("x' = sigma*(y - x); y' = x*(rho - z) - y; z' = x*y - beta*z", { x: 1, y: 0, z: 0 }, [0, end], {
    parameters: { sigma: 10, rho: 28, beta: 8 / 3 },
  });

export const riccati = text("u' = 2*u - u^2 + 1", { u: 0 }, [0, 1]);
export const riccatiAt = (t) =>
  1 + Math.SQRT2 * Math.tanh(Math.SQRT2 * t + 0.5 * Math.log((Math.SQRT2 - 1) / (Math.SQRT2 + 1)));

export const ball = (end, rest = {}) =>
  text("h' = v; v' = -9.81", { h: 1, v: 0 }, [0, end], {
    parameters: { e: 0.8 },
    events: [{ when: "h", direction: -1, then: "v = -e*v" }],
    ...rest,
  });

/** The code and the message that a call ends in. */
export async function refusal(call) {
  const { code, message } = await failureOf(call);
  return `${code}: ${message}`;
}

export const dosed = (events, rest = {}) =>
  text("y' = -k*y; half = y/2", { y: 0 }, [0, 1], { parameters: { k: 1 }, events, ...rest });
