import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

const self = fileURLToPath(import.meta.url);

/**
 * Calls a module's export in a new process. There its memory can be measured, and no solver is slowed by what the
 * JIT learnt from other problems.
 * @param {string} url
 * @param {string} name
 * @param {unknown[]} args
 */
export function isolated(url, name, ...args) {
  return new Promise((resolve, reject) => {
    const child = fork(self, { serialization: "advanced", execArgv: ["--expose-gc"] });
    child.on("message", resolve);
    child.on("error", reject);
    child.on("close", (code, signal) => reject(new Error(`${name} ended with ${signal ?? `status ${code}`}.`)));
    child.send({ url, name, args });
  });
}

if (process.argv[1] === self) {
  process.once("message", async (message) => {
    const { url, name, args } = /** @type {{ url: string, name: string, args: unknown[] }} */ (message);
    const module = await import(url);
    process.send?.(await module[name](...args), () => process.exit());
  });
}
