import type { Backend } from "./backend.ts";
import type { Basis } from "./basis.ts";
import type { LinearSolver } from "./linear.ts";
import type { Method } from "./method.ts";

/** Anything that `createSolver` takes in `plugins`. It can then be chosen by its name. */
export type Plugin = Backend | Basis | LinearSolver | Method;

/** The keys under which a solver's container holds its plugins, each bound by name. */
export const TOKENS = {
  backend: Symbol.for("ivim.backend"),
  basis: Symbol.for("ivim.basis"),
  linearSolver: Symbol.for("ivim.linearSolver"),
  method: Symbol.for("ivim.method"),
} as const;
