/**
 * Conformance checks for plugins. Each resolves to a list of what it checked, or rejects with one `invalid-input`
 * error that lists every failed check. They need no test runner.
 *
 * @module ivim/testing
 */
export { checkBackend, type BackendCheckOptions } from "./backend.ts";
export { checkBasis } from "./basis.ts";
export { checkLinearSolver } from "./linear-solver.ts";
export { checkMethod, type MethodCheckOptions } from "./method.ts";
