import type { Backend } from "@ivim/core";
import { cpuBackendWith } from "./backend.ts";
import { CPU_PARTS } from "./parts.ts";

/** The CPU backend, with all its parts. */
export const cpuBackend = (): Backend => cpuBackendWith(() => CPU_PARTS);
