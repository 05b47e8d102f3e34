import { defineConfig, type Options } from "tsup";
import { oneCommonChunk } from "./scripts/chunks.mjs";
import { entries } from "./scripts/entries.mjs";
import { thirdPartyNotices } from "./scripts/notices.mjs";

const shared: Options = {
  entry: entries,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  splitting: true,
  external: ["webgpu", "gpu.js", /^node:/],
  removeNodeProtocol: false,
};

export default defineConfig([
  // For bundlers, by the "module" condition. It imports its dependencies, so an application can share them.
  { ...shared, outDir: "dist/module", clean: true },
  // For hosts that load files one by one. The dependencies are hundreds of files, which would double the start-up time.
  {
    ...shared,
    clean: ["!module/**"],
    noExternal: ["inversify", "zod"],
    dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
    esbuildPlugins: [thirdPartyNotices, oneCommonChunk],
  },
]);
