import { substitute, type GridRequest } from "@ivim/core";

/** Each variable's order in this solve. An ordinary equation has order 1. */
export function ordersOf({ problem: { caputo, names }, system }: GridRequest): number[] {
  return caputo ? (substitute(caputo.orders, { parameter: system.parameters }) as number[]) : names.map(() => 1);
}
