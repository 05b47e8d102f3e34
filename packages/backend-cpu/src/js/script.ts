import type { Host, LoopKernel } from "@ivim/core";

/** `start` or `step` for run `run` of `count`. It returns whether it met `finish`. */
export type Part = (
  shared: Float64Array,
  inputs: Float64Array,
  outputs: Float64Array,
  count: number,
  run: number,
  host?: Host,
) => boolean;

/** A kernel that runs as JavaScript, generated or interpreted, with the state of one run. */
export interface Script {
  readonly start: Part;
  readonly step: Part;
}

/** Where a kernel's arrays lie in one typed array, and where the first free place is. */
export function placeArrays({ arrays }: LoopKernel): { bases: number[]; free: number } {
  let free = 0;
  return { bases: arrays.map(({ length }) => (free += length) - length), free };
}

/** Memory with the kernel's tables in place, and the views that each of the host's functions gets. */
export function memoryFor(
  kernel: LoopKernel,
  bases: readonly number[],
  size: number,
): { memory: Float64Array; views: Float64Array[][] } {
  const memory = new Float64Array(size);
  kernel.arrays.forEach((array, k) => array.kind === "table" && memory.set(array.values, bases[k]));
  const view = (k: number): Float64Array => memory.subarray(bases[k], bases[k] + kernel.arrays[k].length);
  return { memory, views: (kernel.hostArrays ?? []).map((arrays) => arrays.map(view)) };
}
