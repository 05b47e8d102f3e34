import { eachInstruction, operandsOf } from "@ivim/core";
import type { LoopBlock, LoopInstruction, ValueId } from "@ivim/core";

/** How often each value is used. A use in an inner block counts as several, since it may be repeated. */
export function countUses(block: LoopBlock, uses: number[] = [], last: readonly ValueId[] = []): number[] {
  const own = new Set<ValueId>();
  const use = (id: ValueId): number => (uses[id] = (uses[id] ?? 0) + (own.has(id) ? 1 : 2));
  for (const it of block) {
    if ("id" in it) own.add(it.id);
    if ("body" in it) countUses(it.body, uses, operandsOf(it));
    else operandsOf(it).forEach(use);
    if (it.kind === "if") for (const branch of [it.then, it.otherwise]) countUses(branch, uses);
  }
  last.forEach(use);
  return uses;
}

const BARRIERS = new Set(["store", "if", "routine", "host"]);

/** A block with each load put off until its value is needed, or something is stored. Early loads only get spilled. */
export function withLateLoads(block: LoopBlock): LoopBlock {
  const ordered: LoopInstruction[] = [];
  const waiting = new Map<ValueId, LoopInstruction>();
  const place = (id: ValueId): void => {
    const load = waiting.get(id);
    if (load) ordered.push(load);
    waiting.delete(id);
  };
  for (const it of block) {
    if (it.kind === "load") {
      waiting.set(it.id, it);
      continue;
    }
    const isBarrier = BARRIERS.has(it.kind) || "body" in it;
    if (waiting.size > 0) (isBarrier ? [...waiting.keys()] : operandsOf(it)).forEach(place);
    ordered.push(it);
  }
  return [...ordered, ...waiting.values()];
}

/** The values, counters and cells that an instruction defines for those after it. */
function definedBy(it: LoopInstruction): string[] {
  if ("id" in it) return [`v${it.id}`];
  if (it.kind === "call") return it.ids.map((id) => `v${id}`);
  if (it.kind === "each") return it.folds.map(({ id }) => `v${id}`);
  if (it.kind === "declare") return [`c${it.cell}`];
  return "counter" in it ? [`i${it.counter}`] : [];
}

function usedBy(it: LoopInstruction): string[] {
  const indices = [...("index" in it ? [it.index] : []), ...("from" in it ? [it.from, it.to] : [])];
  return [
    ...operandsOf(it).map((id) => `v${id}`),
    ...indices.flatMap(({ terms }) => terms.map(({ counter }) => `i${counter}`)),
    ...("cell" in it ? [`c${it.cell}`] : []),
  ];
}

/** For each instruction of a block, the place of the last that needs it. That of `kept` values is the block's length. */
export function lastUses(block: LoopBlock, kept: readonly ValueId[]): Int32Array {
  const [ends, needed] = [new Int32Array(block.length), new Map(kept.map((id) => [`v${id}`, block.length]))];
  for (let k = block.length - 1; k >= 0; k--) {
    const it = block[k];
    ends[k] = definedBy(it).reduce((end, name) => Math.max(end, needed.get(name) ?? k), k);
    // A product can wait to be fused with the sum that uses it.
    const until = it.kind === "compute" && it.op === "mul" ? ends[k] : k;
    eachInstruction<LoopInstruction>([it], (inner) => {
      for (const name of usedBy(inner)) needed.set(name, Math.max(until, needed.get(name) ?? k));
    });
  }
  return ends;
}
