// Peers in other languages. Each is a program that times itself, so that starting it costs it nothing. It takes
// `METHOD BUDGET LIMIT TOLERANCE…`, and prints one line per tolerance: its seconds and final state, or "failed".
import { execFileSync, spawnSync } from "node:child_process";
import { definitions, firstStep, initialState } from "../cases/formulas.mjs";
import { compiled, hasHeader, peerFile } from "./compiler.mjs";
import { sundials } from "./sundials.mjs";

/** @import { Contender, PeerCase, Traits } from "../types.ts" */

/**
 * One contender per method. `command(item)` gives the program and its first arguments.
 * @type {<C>(name: string, methods: string[], command: (item: C) => string[], traits: Traits) => Contender<C>[]}
 */
function family(name, methods, command, traits) {
  return methods.map((method) => ({
    name: methods.length > 1 ? `${name} ${method}` : name,
    family: name,
    measure(item, tolerances, { budget, limit }) {
      const [program, ...args] = command(item);
      const output = execFileSync(program, [...args, method, budget, limit, ...tolerances].map(String), {
        encoding: "utf8",
      });
      return output
        .trim()
        .split("\n")
        .map((line) => {
          const [seconds, ...final] = line.split(" ").map(Number);
          return line === "failed"
            ? { seconds: Infinity, final, failure: "it reported a failure" }
            : { seconds, final };
        });
    },
    ...traits,
  }));
}

/**
 * The case as C++, with everything but the varied parameter known to the compiler.
 * @param {PeerCase} item
 */
function caseHeader(item) {
  const { problem, rates, jacobian = [], runs = { parameter: "", count: 1, stride: 1, from: 0, to: 0 } } = item;
  const signature = `double ${runs.parameter}, double t, const double *y, double *out`;
  const locals = definitions(item).map(([name, formula]) => `const double ${name} = ${formula};`);
  const byColumns = jacobian.flatMap((row, i) =>
    row.map((entry, j) => (entry ? `out[${j * rates.length + i}] = ${entry};` : "")),
  );
  return `constexpr int SIZE = ${rates.length}, RUNS = ${runs.count}, STRIDE = ${runs.stride};
    constexpr double FROM = ${runs.from}, TO = ${runs.to}, START = ${problem.span[0]}, END = ${problem.span[1]};
    constexpr double FIRST_STEP = ${firstStep(item)}, FLOOR = ${item.floor ?? 1};
    constexpr std::array<double, SIZE> INITIAL = {${initialState(item)}};
    inline void rates(${signature}) { ${locals.join(" ")} ${rates.map((rate, k) => `out[${k}] = ${rate};`).join(" ")} }
    inline void jacobian(${signature}) { ${locals.join(" ")} ${byColumns.join(" ")} }\n`;
}

/** @type {(name: string, packages: string) => string} */
const advice = (name, packages) => `${name} is missing and was left out. On Debian: \`apt-get install ${packages}\`.`;

export function boost() {
  const missing = hasHeader("boost/version.hpp") ? undefined : advice("Boost.odeint", "g++ libboost-dev");
  /** @param {PeerCase} item */
  const command = (item) => [compiled("boost.cpp", { name: item.name, header: caseHeader(item) })];
  return family("Boost", ["dopri5", "fehlberg78", "bulirsch-stoer"], command, { missing });
}

export function cvode() {
  const { flags, missing } = sundials();
  /** @param {PeerCase} item */
  const command = (item) => [compiled("cvode.cpp", { name: item.name, header: caseHeader(item), flags })];
  return family("CVODE", ["bdf"], command, { missing });
}

/** @param {string[]} methods */
export function scipy(methods) {
  // A distribution's SciPy belongs to its own Python, which need not be the first on PATH.
  const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0);
  /** @param {PeerCase} item */
  const command = (item) => {
    const { problem, rates, jacobian, floor = 1 } = item;
    const spec = {
      span: problem.span,
      initial: initialState(item),
      definitions: definitions(item),
      rates,
      jacobian,
      floor,
    };
    return [python ?? "python3", peerFile("solve_ivp.py"), JSON.stringify(spec)];
  };
  return family("SciPy", methods, command, {
    rounds: 1,
    missing: python ? undefined : advice("SciPy", "python3-scipy"),
  });
}
