import { countOf, didYouMean, IvimError, remember, type Expr } from "@ivim/core";
import { guardedElement } from "../arrays/bind.ts";
import { Source } from "../text/source.ts";
import { stemOf } from "../text/names.ts";
import type { Formula } from "../text/formula.ts";
import { Fields, type Space } from "./fields.ts";
import type { Definition } from "./order.ts";
import { readOneFormula } from "./scope.ts";
import { Translator } from "./translator.ts";
import { haveSameLengths, type Vocabulary } from "./vocabulary.ts";

const refusal = (message: string): IvimError => new IvimError("invalid-input", `defineProblem: ${message}`);

/** Gives a vocabulary the coordinates of a space, and its differences. A list with one number per cell is a field. */
export function enterSpace(vocabulary: Vocabulary, space: Space): void {
  const formulas = new Map<string, Formula>();
  const read = (text: string, subject: string, coordinates: ReadonlyMap<string, Expr>): Expr => {
    const source = new Source(text, subject);
    const translator = new Translator(source, vocabulary, coordinates);
    const values = translator.run(remember(formulas, text, () => readOneFormula(source, vocabulary)));
    translator.checkFinite(values);
    return values[0];
  };
  const fields = (vocabulary.fields = new Fields(space, vocabulary, read));
  for (const [name, { source, ranges }] of vocabulary.arrays)
    if (haveSameLengths(ranges, fields.indices) || (ranges.length === 1 && countOf(ranges) === countOf(fields.indices)))
      vocabulary.values.set(name, guardedElement(source, fields.indices, fields.indices));
  fields.indices.forEach((index, axis) => {
    const kind = vocabulary.kindOf(index.name);
    if (kind) throw refusal(`${index.name} is an axis of the space, and also ${kind}. Rename that.`);
    vocabulary.values.set(index.name, fields.coordinate(axis));
    vocabulary.indices.set(index.name, index);
  });
}

export function checkBoundaries({ boundaries }: Space, definitions: readonly Definition[]): void {
  const names = definitions
    .filter(([{ args, isIndex }]) => !args && !isIndex)
    .map(([{ target }]) => stemOf(target.text));
  for (const name of boundaries.keys())
    if (!names.includes(stemOf(name)))
      throw refusal(`boundary has "${name}", which is no variable or helper.${didYouMean(name, names)}`);
}

/** The boundaries' texts as definitions, so that the helpers that they use come ahead of any difference. */
export function boundaryNeeds({ boundaries }: Space, vocabulary: Vocabulary): Definition[] {
  const walls = [...boundaries.values()].flat().flatMap((each) => (typeof each === "object" ? each : []));
  return walls.flatMap(({ given, subject }) => {
    const formula = typeof given === "string" ? readOneFormula(new Source(given, subject), vocabulary) : [];
    return formula.length > 0 ? [[{ target: formula[0].token, formula }]] : [];
  });
}
