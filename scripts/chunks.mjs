import { readFile } from "node:fs/promises";
import { entries } from "./entries.mjs";

/**
 * esbuild makes a chunk for each set of entry points that share code, and each chunk is one more file to read at
 * start-up. The entry points that are used only beside `ivim` import all of it here, which merges their sets.
 *
 * @type {NonNullable<import("tsup").Options["esbuildPlugins"]>[number]}
 */
export const oneCommonChunk = {
  name: "one-common-chunk",
  setup(build) {
    build.onLoad({ filter: /solver[\\/]src[\\/](core|(sweep|testing)[\\/]index)\.ts$/ }, async ({ path }) => ({
      contents: `${await readFile(path, "utf8")}\nimport ${JSON.stringify(entries.index)};`,
      loader: "ts",
    }));
  },
};
