export { cpuBackend } from "./backend.ts";
export { compileFormulas } from "./formulas.ts";
export { checkingFills } from "./js/filling.ts";
export { CpuProgram } from "./program.ts";
