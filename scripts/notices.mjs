import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** @import { Options } from "tsup" */

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/**
 * An esbuild plugin: writes THIRD-PARTY-NOTICES.txt, with the licence of each package that has code in the bundle.
 * @type {NonNullable<Options["esbuildPlugins"]>[number]}
 */
export const thirdPartyNotices = {
  name: "third-party-notices",
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const { outdir } = build.initialOptions;
      if (!metafile || !outdir) return;
      const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
      const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
      const notices = [...folders].sort().map(notice);
      mkdirSync(outdir, { recursive: true });
      const text = ["ivim's bundle includes code from these packages.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`);
      writeFileSync(join(outdir, "THIRD-PARTY-NOTICES.txt"), `${text}\n`);
    });
  },
};

/** @param {string} folder */
function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copyright|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
