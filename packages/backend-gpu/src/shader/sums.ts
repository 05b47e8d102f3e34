import { IvimError, type ExponentialSum, type Formulas, type GeneralSum, type Precision } from "@ivim/core";
import { printSteps, type Leaves } from "./arithmetic.ts";
import { PANEL_OF } from "./panels.ts";

export const unknownSum = (): IvimError =>
  new IvimError("unsupported", 'The kind of a sum must be "exponential" or "general".');

/** The leaves at a node, for a shader whose vectors are the times and then the inputs, and whose table starts with the parameters. */
export const leavesAt = (node: string): Leaves => ({
  time: () => `vector0(${node})`,
  state: (index) => `vector${index + 1}(${node})`,
  parameter: (index) => `tableReal(${index})`,
});

/**
 * The recurrence as an associative operation. Over some intervals, an `AffineMap` takes S to exp(growth) · S + value.
 * `interval(i)` is the one that ends at node i, for the input `vector0`, and `chain` joins two.
 */
export function affineMapCode({ panels }: ExponentialSum): string {
  const decays = panels.some(({ logDecay }) => logDecay.some((each) => each !== 0));
  // Zero stays zero even where the growth overflows.
  const carried = "select(op_mul(op_exp(later.growth), earlier.value), Real(0.0), op_eq(earlier.value, Real(0.0)))";
  return `${PANEL_OF}
struct AffineMap { growth: Real, value: Real, }
fn chain(earlier: AffineMap, later: AffineMap) -> AffineMap {
  return AffineMap(op_add(earlier.growth, later.growth), op_add(${decays ? carried : "earlier.value"}, later.value));
}
fn interval(i: i32) -> AffineMap {
  var value: Real = Real(0.0);
  if (i == 0) { return AffineMap(value, value); }
  let panel: vec3i = panelOf(i);
  for (var j: i32 = 0; j <= panel.y; j++) {
    value = op_add(value, op_mul(tableReal(panel.z + 1 + j), vector0(panel.x + j)));
  }
  return AffineMap(tableReal(panel.z), value);
}
`;
}

/** The parts of a general sum's code for node `i`, whose panel is `panel`. */
export interface RowCode {
  /** What does not depend on the column. */
  readonly prologue: string;
  /** Adds one column's term to the variable `total`. */
  addTerm(total: string, weight: string, leaves: Leaves): string;
  /** The weight of a column up to the start of the panel. */
  farWeight(column: string): string;
  /** Adds the panel's own share to the variable `total`. */
  readonly addNear: string;
}

export function rowCode({ term, parameters }: GeneralSum, precision: Precision): RowCode {
  const varying = new Set<number>();
  const varies = (step: Formulas["body"][number]): boolean =>
    step.kind === "state" || (step.kind === "compute" && step.args.some((id) => varying.has(id)));
  for (const step of term.body) if (varies(step)) varying.add(step.id);
  const addTerm: RowCode["addTerm"] = (total, weight, leaves) => `
    ${printSteps(term.body.filter(varies), leaves, precision)}
    ${total} = op_add(${total}, op_mul(${weight}, v${term.results[0]}));`;
  const fixed = term.body.filter((step) => !varies(step));
  return {
    prologue: printSteps(fixed, leavesAt("i"), precision),
    addTerm,
    farWeight: (column) => `tableReal(${parameters.length} + ${column})`,
    addNear: `for (var j: i32 = 0; j <= panel.y; j++) {
      ${addTerm("total", "tableReal(panel.z + 1 + j)", leavesAt("panel.x + j"))}
    }`,
  };
}
