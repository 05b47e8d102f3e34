export { cpuBackendWith } from "./backend.ts";
export { compileFormulas } from "./formulas.ts";
export { checkingFills } from "./js/filling.ts";
export { CPU_PARTS, type CpuParts } from "./parts.ts";
export { CpuProgram } from "./program.ts";
export { cpuBackend } from "./whole.ts";
