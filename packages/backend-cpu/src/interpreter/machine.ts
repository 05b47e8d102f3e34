import type { Host, HostCall, LoopKernel } from "@ivim/core";
import { expandRoutines } from "../js/routines.ts";
import { memoryFor, type Script } from "../js/script.ts";
import { Assembler } from "./assembler.ts";
import { FUNCTIONS, OP, WIDTH } from "./opcodes.ts";
import type { VectorLoop } from "./vector-loop.ts";
import { runVectorLoop } from "./vector-machine.ts";

interface Machine {
  readonly code: Int32Array;
  readonly m: Float64Array;
  readonly r: Int32Array;
  readonly vectorLoops: readonly VectorLoop[];
  readonly views: readonly Float64Array[][];
}

/** Makes the call whose list of places starts at `at`, and gives the place after that. */
function callHost(call: HostCall, { code, m }: Machine, at: number): number {
  const { y, dy } = call;
  const first = code[at - 4];
  const size = code[at - 2];
  for (let k = 0; k < size; k++) y[k] = m[code[at + k]];
  call.rhs(m[code[at - 3]], y, dy, call.p as never);
  for (let k = 0; k < size; k++) m[first + k] = dy[k];
  return at + size;
}

/**
 * Runs the instructions that need only numbers, and gives the place of the first that needs more. With no call in this
 * loop, an engine keeps the arrays' addresses in registers. The cases are those of `OP`.
 */
// prettier-ignore
function calculate(code: Int32Array, m: Float64Array, r: Int32Array, entry: number): number {
  for (let at = entry | 0; ; ) {
    const op = code[at], d = code[at + 1], a = code[at + 2], b = code[at + 3];
    at = (at + 5) | 0;
    switch (op) {
      case 0: m[d] = m[a]; break;
      case 1: m[d] = m[a] + m[b]; break;
      case 2: m[d] = m[a] - m[b]; break;
      case 3: m[d] = m[a] * m[b]; break;
      case 4: m[d] = m[a] / m[b]; break;
      case 5: m[d] = m[code[at - 1]] + m[a] * m[b]; break;
      case 6: m[d] = m[code[at - 1]] - m[a] * m[b]; break;
      case 7: m[d] = -m[a]; break;
      case 8: m[d] = Math.abs(m[a]); break;
      case 9: m[d] = Math.sqrt(m[a]); break;
      case 10: m[d] = m[b] < m[a] ? m[b] : m[a]; break;
      case 11: m[d] = m[a] < m[b] ? m[b] : m[a]; break;
      case 12: m[d] = m[a] < m[b] ? 1 : 0; break;
      case 13: m[d] = m[a] <= m[b] ? 1 : 0; break;
      case 14: m[d] = m[a] === m[b] ? 1 : 0; break;
      case 15: m[d] = m[a] !== 0 && m[b] !== 0 ? 1 : 0; break;
      case 16: m[d] = m[a] !== 0 || m[b] !== 0 ? 1 : 0; break;
      case 17: m[d] = m[a] === 0 ? 1 : 0; break;
      case 18: m[d] = m[a] !== 0 ? m[b] : m[code[at - 1]]; break;
      case 19: m[d] = m[a] * 0 === 0 ? 1 : 0; break;
      case 20: {
        let total = m[a];
        for (const end = (at + b) | 0; at < end; at = (at + 2) | 0) total += m[code[at]] * m[code[at + 1]];
        m[d] = total;
        break;
      }
      case 21: m[d] = m[(a + r[b] + r[code[at - 1]]) | 0]; break;
      case 22: m[(a + r[b] + r[code[at - 1]]) | 0] = m[d]; break;
      case 23: r[d] = r[a] + Math.imul(r[b], code[at - 1]); break;
      case 24: r[d] = r[a] + b; break;
      case 25: r[d] = r[(a + r[b]) | 0]; break;
      case 26: m[d] = r[a] + b; break;
      case 27: if (m[a] === 0) at = d; break;
      case 28: if (m[a] !== 0) at = d; break;
      case 29: at = d; break;
      case 30: if ((r[b] = r[a]) >= r[code[at - 1]]) at = d; break;
      case 31: if (++r[a] < r[b]) at = d; break;
      case 32: if (--r[a] >= r[b]) at = d; break;
      case 33: if (r[b] - r[a] >= code[at - 1]) return at - 5; break;
      case 34: m[d] = m[a] !== m[b] ? 1 : 0; break;
      default: return at - 5;
    }
  }
}

/** Runs from `entry` to an `end`. */
function execute(
  machine: Machine,
  entry: number,
  shared: Float64Array,
  inputs: Float64Array,
  outputs: Float64Array,
  count: number,
  run: number,
  host?: Host,
): boolean {
  const { code, m, r } = machine;
  let done = false;
  for (let at = entry, back = 0; ;) {
    at = calculate(code, m, r, at);
    const op = code[at];
    const d = code[at + 1];
    const a = code[at + 2];
    const b = code[at + 3];
    const c = code[at + 4];
    at += WIDTH;
    if (op === OP.shared) m[d] = shared[(a + m[b]) | 0];
    else if (op === OP.output) outputs[((a + m[b]) | 0) * count + run] = m[d];
    else if (op === OP.vector) at = runVectorLoop(machine.vectorLoops[d], m, r, r[a], r[b]);
    else if (op === OP.call) at = callHost(host?.call as HostCall, machine, at);
    else if (op === OP.unary) m[d] = FUNCTIONS[c](m[a]);
    else if (op === OP.binary) m[d] = FUNCTIONS[c](m[a], m[b]);
    else if (op === OP.whole) r[d] = m[a];
    else if (op === OP.input) m[d] = inputs[(a + r[b]) * count + run];
    else if (op === OP.host) host?.routines[d](machine.views[d]);
    else if (op === OP.routine) [back, at] = [at, d];
    else if (op === OP.back) at = back;
    else if (op === OP.finish) done = true;
    else return done;
  }
}

/** A kernel as instructions for an interpreter, for where no code may be generated. It rounds as JavaScript does. */
export function interpretKernel(given: LoopKernel): Script {
  const { kernel, routines } = expandRoutines(given);
  const { writer, bases, vectorLoops, entries, counters } = new Assembler(kernel, routines);
  const { memory: m, views } = memoryFor(kernel, bases, writer.reals);
  for (const [value, place] of writer.constants) m[place] = Number(value);
  const machine = { code: Int32Array.from(writer.code), m, r: counters.initial(), vectorLoops, views };
  return {
    start: (shared, inputs, outputs, count, run, host) =>
      execute(machine, entries.start, shared, inputs, outputs, count, run, host),
    step: (shared, inputs, outputs, count, run, host) =>
      execute(machine, entries.step, shared, inputs, outputs, count, run, host),
  };
}
