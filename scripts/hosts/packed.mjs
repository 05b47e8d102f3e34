// Chromium and SwiftShader from the npm package @sparticuz/chromium, for Linux machines that have neither.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const archives = fileURLToPath(new URL("../node_modules/@sparticuz/chromium/bin", import.meta.url));
const cache = fileURLToPath(new URL("../../node_modules/.cache/ivim", import.meta.url));

export const packedRunsHere = process.platform === "linux" && process.arch === "x64";

/**
 * A folder that `fill` fills once. It appears whole or not at all, since test processes race for it.
 * @type {(name: string, fill: (draft: string) => void) => string}
 */
export function cachedFolder(name, fill) {
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/**
 * `LD_LIBRARY_PATH` with one more folder.
 * @param {string} folder
 */
export const libraryPath = (folder) => [process.env.LD_LIBRARY_PATH, folder].filter(Boolean).join(delimiter);

/** @param {string} name */
const inflate = (name) => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));

/** @type {(name: string, folder: string) => Buffer} */
const untar = (name, folder) =>
  execFileSync("tar", ["-x", "--no-same-owner", "-f", "-", "-C", folder], { input: inflate(`${name}.tar`) });

/** The folder that holds SwiftShader and a Vulkan loader. */
export const packedSwiftShader = () => cachedFolder("packed-swiftshader", (folder) => untar("swiftshader", folder));

/** The browser's executable, and the environment in which it finds its libraries and fonts. */
export function packedChromium() {
  const home = cachedFolder("packed-chromium", (folder) => {
    writeFileSync(join(folder, "chromium"), inflate("chromium"), { mode: 0o755 });
    for (const archive of ["swiftshader", "al2023", "fonts"]) untar(archive, folder);
    const fonts = `<dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>`;
    writeFileSync(join(folder, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
  });
  return {
    executablePath: join(home, "chromium"),
    env: { LD_LIBRARY_PATH: libraryPath(join(home, "lib")), FONTCONFIG_PATH: home },
  };
}
