export { cpuBackend } from "./backend.ts";
export { compileFormulas } from "./formulas.ts";
