// The quick tier: the tests that need no GPU, browser, Deno or build. `npm test` runs these and all the rest.
import { defineConfig } from "vitest/config";
import everything from "./vitest.config.ts";

export default defineConfig({
  ...everything,
  test: {
    ...everything.test,
    include: ["packages/*/test/**/*.test.ts", "test/import-cycles.test.ts"],
    exclude: ["packages/backend-gpu/**", "**/*gpu.test.ts", "**/hosts.test.ts"],
    // A test that needs a GPU says so in its name, or in that of its suite.
    testNamePattern: /^(?!.*\bgpu\b)/is,
    globalSetup: [],
    // Loading the source anew for each file would take a fifth of the time.
    isolate: false,
  },
});
