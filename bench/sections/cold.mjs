import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { duration, rounded } from "../../scripts/format.mjs";
import { sideBySide } from "../harness/timing.mjs";

/** @import { Part } from "../types.ts" */

export const title = "Import to first answer";

const SCRIPTS = { "An empty module": "empty", "Import ivim": "import", "Import ivim and solve Lorenz": "lorenz" };

/** @type {Part["run"]} */
async function coldStart(report, { quick }) {
  /** @param {string} name */
  const path = (name) => fileURLToPath(new URL(`../cold/${name}.mjs`, import.meta.url));
  // Variables such as NODE_EXTRA_CA_CERTS slow the start of every process, which would flatter the ratio.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
  const jobs = Object.values(SCRIPTS).map((name) => () => execFileSync(process.execPath, [path(name)], { env }));
  const times = (await sideBySide(jobs, { rounds: quick ? 10 : 40, budget: 0 })).map(({ seconds }) => seconds);
  report.note("A whole Node process, from start to exit.");
  report.table(
    ["Script", "Time", "Times empty"],
    Object.keys(SCRIPTS).map((what, k) => [what, duration(times[k]), rounded(times[k] / times[0])]),
  );
  report.target("Import to first answer, over an empty process", times[2] / times[0], { atMost: 3 });
}

export const parts = [{ name: "Lorenz", run: coldStart }];
