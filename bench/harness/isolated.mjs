import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @typedef {{ url: string, name: string, args: unknown[] }} Call */

const self = fileURLToPath(import.meta.url);
const NO_GENERATED_CODE = "--disallow-code-generation-from-strings";

/**
 * @param {Call} call
 * @param {string[]} flags
 */
function inChild(call, flags) {
  return new Promise((resolve, reject) => {
    const child = fork(self, { serialization: "advanced", execArgv: ["--expose-gc", ...flags] });
    child.on("message", resolve);
    child.on("error", reject);
    child.on("close", (code, signal) => reject(new Error(`${call.name} ended with ${signal ?? `status ${code}`}.`)));
    child.send(call);
  });
}

/**
 * Calls a module's export in a new process. There its memory can be measured, and no solver is slowed by what the
 * JIT learnt from other problems.
 * @param {string} url
 * @param {string} name
 * @param {unknown[]} args
 */
export const isolated = (url, name, ...args) => inChild({ url, name, args }, []);

/**
 * The same with no `eval`, `new Function` or WebAssembly, as under a strict Content-Security-Policy.
 * @type {typeof isolated}
 */
export const isolatedWithoutGeneratedCode = (url, name, ...args) => inChild({ url, name, args }, [NO_GENERATED_CODE]);

if (process.argv[1] === self) {
  // The flag leaves WebAssembly alone, and --jitless would slow all JavaScript.
  if (process.execArgv.includes(NO_GENERATED_CODE)) Reflect.deleteProperty(globalThis, "WebAssembly");
  process.once("message", async (message) => {
    const { url, name, args } = /** @type {Call} */ (message);
    const module = await import(url);
    process.send?.(await module[name](...args), () => process.exit());
  });
}
