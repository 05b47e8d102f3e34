export { checkBackend, checkBasis, checkMethod } from "ivim/testing";
export type { BackendCheckOptions, MethodCheckOptions } from "ivim/testing";
