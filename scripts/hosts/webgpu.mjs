import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installedChromium } from "./chromium.mjs";
import { cachedFolder, libraryPath, packedRunsHere, packedSwiftShader } from "./packed.mjs";

const MANIFEST = "vk_swiftshader_icd.json";
const DRIVER = [MANIFEST, "libvk_swiftshader.so", "libvulkan.so.1"];

/**
 * Drivers read their environment as they load, so each attempt needs a process of its own.
 * @param {NodeJS.ProcessEnv} env
 */
function dawnHasAdapter(env) {
  const probe = `import { create } from "webgpu";
    globalThis.gpu = create([]);
    process.exit((await gpu.requestAdapter()) ? 0 : 1);`;
  const cwd = fileURLToPath(new URL(".", import.meta.url));
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { cwd, env: { ...process.env, ...env }, stdio: "ignore", timeout: 60_000 };
  return spawnSync(process.execPath, ["--input-type=module", "-e", probe], options).status === 0;
}

/**
 * The driver is copied out, since Chromium's own libEGL beside it would hide Mesa's.
 * @type {(name: string, source: string) => NodeJS.ProcessEnv}
 */
function swiftShaderEnvironment(name, source) {
  const folder = cachedFolder(`vulkan-${name}`, (draft) => {
    for (const file of DRIVER) copyFileSync(join(source, file), join(draft, file));
  });
  // NODEVICE_SELECT turns off a layer of Mesa's that complains where there is no display.
  return { VK_ICD_FILENAMES: join(folder, MANIFEST), LD_LIBRARY_PATH: libraryPath(folder), NODEVICE_SELECT: "1" };
}

function* candidateEnvironments() {
  yield {};
  const chromium = installedChromium();
  if (chromium && existsSync(chromium)) {
    // The command is either a link into the browser's folder, or a script in bin/ that starts it from lib/.
    const path = realpathSync(chromium);
    const homes = [dirname(path), join(dirname(path), "../lib", basename(path))];
    const home = homes.find((folder) => DRIVER.every((file) => existsSync(join(folder, file))));
    if (home) yield swiftShaderEnvironment("installed", home);
  }
  if (packedRunsHere) yield swiftShaderEnvironment("packed", packedSwiftShader());
}

/**
 * The variables that a new Node or Deno process needs to find a WebGPU adapter: none where there is a GPU, and
 * otherwise those of SwiftShader, a software adapter. Undefined if nothing works.
 */
export function gpuEnvironment() {
  for (const env of candidateEnvironments()) if (dawnHasAdapter(env)) return env;
  return undefined;
}

/** With this, Dawn's `backend=opengles` reaches Mesa's software driver without a display. */
export const MESA_ENVIRONMENT = { EGL_PLATFORM: "surfaceless", LIBGL_ALWAYS_SOFTWARE: "1" };

// Dawn aborts the process if an instance is collected while its devices live.
const instances = [];

/**
 * A `GPUDevice` from Dawn in this process, or undefined. WebGPU's constants become globals.
 * @param {string[]} flags
 * @param {GPURequestAdapterOptions} options
 */
export async function dawnDevice(flags = [], options = {}) {
  const { create, globals } = await import("webgpu");
  Object.assign(globalThis, globals);
  const gpu = create(flags);
  instances.push(gpu);
  return (await gpu.requestAdapter(options))?.requestDevice();
}

/**
 * A `GPUDevice` on Mesa's software driver, which silently cuts long loops short. Mesa is not on npm, so where it
 * is missing this says so and gives a device on the usual adapter. With `CI` set, that is an error instead.
 */
export async function mesaDevice() {
  Object.assign(process.env, MESA_ENVIRONMENT);
  const mesa = await dawnDevice(["backend=opengles"], { featureLevel: "compatibility" });
  if (mesa && /llvmpipe|mesa/i.test(`${mesa.adapterInfo.device} ${mesa.adapterInfo.description}`)) return mesa;
  mesa?.destroy();

  const missing = "Mesa's software driver is missing (Debian: apt-get install libegl-dev libegl-mesa0 libgles2).";
  const usual = process.env.CI ? undefined : await dawnDevice();
  if (!usual) throw new Error(missing);
  console.warn(`${missing} Its tests run on ${usual.adapterInfo.device} instead.`);
  return usual;
}
