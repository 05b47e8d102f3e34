export { automaticSolver, cheapestDirect } from "./automatic.ts";
export { bandedLu, denseLu } from "./banded.ts";
export { differenceJacobian, finiteOrZero } from "./differences.ts";
export { krylov } from "./krylov.ts";
export { sparseLu } from "./sparse.ts";
export { bandSparsity, eachEntry, listedSparsity, sparsityOf, textEntries } from "./sparsity.ts";
