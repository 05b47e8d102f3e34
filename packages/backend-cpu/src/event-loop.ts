import { IvimError } from "@ivim/core";

/** How long we keep the thread before the event loop gets a turn. */
const SLICE_MS = 10;

/** Kept across calls, since many short workloads in a row can hold the thread as well as one long one. */
let lastTurn = 0;

/** Lets timers and messages in, without the delay that browsers add to a timer. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Throws `aborted` if the signal has fired. */
export function throwIfAborted(signal?: AbortSignal): void {
  if (signal?.aborted) throw new IvimError("aborted", "The work was aborted by its signal.", { cause: signal.reason });
}

/** Calls `advance`, which does a little work, until it returns true. The event loop keeps turning meanwhile. */
export async function runCooperatively(advance: () => boolean, signal?: AbortSignal): Promise<void> {
  throwIfAborted(signal);
  do {
    if (performance.now() - lastTurn < SLICE_MS) continue;
    await nextTurn();
    throwIfAborted(signal);
    lastTurn = performance.now();
  } while (!advance());
}
