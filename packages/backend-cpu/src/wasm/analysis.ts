import { operandsOf } from "@ivim/core";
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
