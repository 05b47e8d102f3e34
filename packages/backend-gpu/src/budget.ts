/** Operations in one dispatch or draw: some tens of milliseconds on a weak GPU, where watchdogs allow two seconds. */
export const DISPATCH_OPERATIONS = 2 ** 31;

/**
 * Loop turns that an invocation may take, over all its loops. At 65,535, Mesa's software drivers silently end every
 * loop.
 */
export const MOST_TURNS = 60_000;

/** A kernel's fuel is counted in loop turns, and this many operations count as one more. */
export const OPERATIONS_PER_FUEL = 128;

const QUICK_MS = 40;
const SLOW_MS = 250;

/** How much work goes into a kernel's next dispatch. It starts safe, and follows the speed that the GPU shows. */
export class DispatchBudget {
  #operations = DISPATCH_OPERATIONS;

  /** How many runs to start together, so that each can spend at least `fuel`. */
  runs(fuel: number): number {
    return Math.max(64, Math.floor(this.#operations / OPERATIONS_PER_FUEL / fuel));
  }

  /** What each of so many runs may spend. */
  fuel(runs: number): number {
    return Math.floor(this.#operations / OPERATIONS_PER_FUEL / runs);
  }

  /** Takes note of a dispatch in which `spent` fuel is known to have been used. */
  observe(spent: number, milliseconds: number): void {
    if (milliseconds > SLOW_MS) this.#operations = Math.max(this.#operations / 2, DISPATCH_OPERATIONS);
    else if (milliseconds < QUICK_MS && spent * OPERATIONS_PER_FUEL > this.#operations / 2) this.#operations *= 2;
  }
}

/** The ranges [first, end) that cover `from` to `to`, at most `size` at a time. */
export function ranges(from: number, to: number, size: number): [first: number, end: number][] {
  const step = Math.max(1, Math.floor(size));
  return Array.from({ length: Math.ceil((to - from) / step) }, (_, k) => [
    from + k * step,
    Math.min(from + (k + 1) * step, to),
  ]);
}
