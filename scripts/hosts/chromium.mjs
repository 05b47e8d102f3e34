import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { packedChromium, packedRunsHere } from "./packed.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
];

/** The Chromium that `CHROME_PATH` names, or else the first on `PATH`, if any. */
export function installedChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROME_PATH ?? candidates.find((path) => existsSync(path));
}

/** @returns {{ executablePath?: string, channel?: string, env?: Record<string, string> }} */
function browser() {
  const executablePath = installedChromium();
  if (executablePath) return { executablePath };
  // On macOS and Windows, Playwright knows where Google Chrome installs itself.
  return packedRunsHere ? packedChromium() : { channel: "chrome" };
}

/**
 * A headless Chromium, as a Playwright `Browser`. WebGL2 works either way. Without `webgpu`, a page's
 * `requestAdapter()` gives null.
 */
export async function launchChromium({ webgpu = false } = {}) {
  const { chromium } = await import("playwright-core");
  const { env, ...which } = browser();
  const graphics = webgpu ? "--enable-unsafe-webgpu" : "--disable-features=WebGPUService";
  return chromium.launch({
    ...which,
    env: { ...process.env, ...env },
    args: [...QUIET, "--enable-unsafe-swiftshader", graphics],
  });
}
