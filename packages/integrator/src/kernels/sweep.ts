import { recordLoopKernel, type LoopKernel } from "@ivim/core";
import { dataLength, writeData, type DataList } from "../data.ts";
import type { Design } from "../design.ts";
import { Driver, type StepSource } from "../driver.ts";
import { DRIVER_PARTS } from "../parts.ts";
import { Ports } from "../ports.ts";
import { ENTRY, LIST, OUTPUT, SETTING, sharedSlots, writeSettings, type Settings } from "../slots.ts";

/**
 * A kernel that takes a whole run, from its inputs to its outputs. `varied` has the places of the inputs among the
 * variables and the parameters. The saved states follow the reductions, time by time.
 */
export function sweepKernel(design: Design, source: StepSource, varied: readonly number[]): LoopKernel {
  return recordLoopKernel((recorder) => {
    const ports = new Ports(recorder, design);
    const { k, vectors } = ports;
    const savedSlot = (): number => OUTPUT.final + vectors.size + design.quantities.length;
    const driver = new Driver(ports, source, {
      parts: () => DRIVER_PARTS,
      k,
      schemeBuilder: k,
      log: {},
      savedSlot,
      count: () => undefined,
    });
    return {
      start: () => driver.start(ENTRY.begins, varied),
      step() {
        const status = driver.step();
        k.when(status, () => driver.finish(status));
      },
    };
  });
}

/** The numbers that the runs of a sweep share. */
export function sweepNumbers(
  { problem }: Pick<Design, "problem">,
  settings: Settings,
  data: readonly DataList[],
): Float64Array {
  const first = sharedSlots(problem).snapshot;
  const shared = new Float64Array(first + dataLength(data));
  writeSettings(shared, settings);
  shared[SETTING.saveCount] = data[LIST.saves].rows;
  writeData(shared, first, data);
  return shared;
}
