import { THREEFRY, type Draws, type Precision } from "@ivim/core";
import { DISPATCH_OPERATIONS, ranges } from "../budget.ts";
import { checkRange, encode } from "../encoding.ts";
import { costOf, printSteps, widened } from "../shader/arithmetic.ts";
import type { Slice } from "../sliced-program.ts";
import type { BufferSet } from "./buffer-pool.ts";
import { DISPATCH_BYTES, type Commands } from "./commands.ts";
import { USAGE, type Pipeline, type Shader } from "./gpu.ts";

/** The machine operations of one call of the cipher, roughly. */
const CIPHER_COST = 120;

const ROUNDS = Array.from({ length: THREEFRY.rounds }, (_, round) => {
  const [by, injected] = [THREEFRY.rotations[round % 8], (round + 1) / 4];
  const mix = `a += b; b = ((b << ${by}u) | (b >> ${32 - by}u)) ^ a;`;
  return round % 4 < 3 ? mix : `${mix} a += key[${injected % 3}]; b += key[${(injected + 1) % 3}] + ${injected}u;`;
});

/** One invocation per run, which writes all its inputs. */
export function drawShader({ keys, formulas }: Draws, precision: Precision): Shader {
  const shareOf = (index: number): string =>
    `share(${["", "~", ""][index % 3]}words${Math.floor(index / 3)}.${"xxy"[index % 3]})`;
  const leaves = {
    time: () => "Real(0.0)",
    state: (k: number) => (k < 3 * keys.length ? shareOf(k) : `listed[${k - 3 * keys.length} * dispatch.runs + run]`),
    parameter: (k: number) => `numbers[${k}]`,
  };
  const [high, low] = [`f32(word >> 16u) * ${2 ** -16}`, `(f32(word & 0xffffu) + 0.5) * ${2 ** -32}`];
  return {
    precision,
    dispatch: ["runs", "first", "end", "low", "high"],
    constant: ["keys: array<vec2u>", "numbers: array<Real>", "listed: array<Real>"],
    mutable: ["inputs: array<Real>"],
    code: `
      fn threefry(given: vec2u, index: vec2u) -> vec2u {
        let key = vec3u(given, given.x ^ given.y ^ ${THREEFRY.parity}u);
        var a = index.x + key[0];
        var b = index.y + key[1];
        ${ROUNDS.join("\n")}
        return vec2u(a, b);
      }
      fn share(word: u32) -> Real { return op_add(${widened(high, precision)}, ${widened(low, precision)}); }`,
    main: `
      let run = dispatch.first + thread;
      if (run >= dispatch.end) { return; }
      let low = bitcast<u32>(dispatch.low) + u32(run);
      let index = vec2u(low, bitcast<u32>(dispatch.high) + u32(low < u32(run)));
      ${keys.map((_, k) => `let words${k} = threefry(keys[${k}], index);`).join("\n")}
      ${printSteps(formulas.body, leaves, precision)}
      ${formulas.results.map((id, slot) => `inputs[${slot} * dispatch.runs + run] = v${id};`).join("\n")}`,
  };
}

/** Records the work that fills a slice's inputs. */
export function recordDraws(
  commands: Commands,
  pipeline: Pipeline,
  { keys, formulas, parameters, first: start }: Draws,
  { first, runs, inputs: listed }: Slice,
  { buffers, inputs, precision }: { buffers: BufferSet; inputs: GPUBuffer; precision: Precision },
): void {
  checkRange(parameters);
  const data = {
    keys: new Float32Array(Uint32Array.from(keys.flat()).buffer),
    numbers: encode(parameters, precision),
    listed,
  };
  const bound = Object.entries(data).map(([role, words]) => buffers.filled(role, words, commands));
  const cost = costOf(formulas.body, precision) + CIPHER_COST * keys.length;
  const index = { low: (start + first) % 2 ** 32, high: Math.floor((start + first) / 2 ** 32) };
  const dispatches = ranges(0, runs, DISPATCH_OPERATIONS / cost).map(([from, end]) => ({
    ...{ threads: end - from, cost: (end - from) * cost },
    fields: { runs, first: from, end, ...index },
  }));
  const uniform = buffers.get("drawDispatch", dispatches.length * DISPATCH_BYTES, USAGE.dispatch);
  commands.prepare(pipeline, uniform, [...bound, inputs], dispatches)();
}
