// Long enough for the clock, and for a batch to pay its share of garbage collection.
const BATCH_SECONDS = 1e-3;

/**
 * @template T
 * @typedef {{ seconds: number, result: T }} Timing
 */

const now = () => performance.now() / 1000;

/**
 * Calls `work` once, which may compile, and then again for `budget` seconds, if there is one. Gives its result and the
 * best time per call of any batch.
 * @template T
 * @param {() => T | Promise<T>} work
 * @param {number} budget
 * @returns {Promise<Timing<T>>}
 */
export async function bestTime(work, budget) {
  let deadline;
  let seconds = Infinity;
  let result;
  do {
    const calls = Math.max(1, Math.ceil(BATCH_SECONDS / seconds));
    const start = now();
    for (let call = 0; call < calls; call++) {
      result = work();
      if (result instanceof Promise) result = await result;
    }
    seconds = Math.min(seconds, (now() - start) / calls);
    deadline ??= now() + budget;
  } while (now() < deadline);
  return { seconds, result: /** @type {T} */ (result) };
}

/**
 * `bestTime` for several jobs. They take turns, so that a busy spell of the machine falls on all alike.
 * @template T
 * @param {(() => T | Promise<T>)[]} jobs
 * @param {{ rounds: number, budget: number }} plan
 */
export async function sideBySide(jobs, { rounds, budget }) {
  /** @type {Timing<T>[]} */
  const best = [];
  for (let round = 0; round < rounds; round++) {
    for (const [k, job] of jobs.entries()) {
      const timing = await bestTime(job, budget);
      if (round === 0 || timing.seconds < best[k].seconds) best[k] = timing;
    }
  }
  return best;
}
