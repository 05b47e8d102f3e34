import { didYouMean, IvimError, PREDICATES, state, sub, type Expr, type Operator } from "@ivim/core";
import { Pool } from "../algebra/share.ts";
import { comingTrue, meeting, type Timing } from "../hybrid/triggers.ts";
import { VARIATION, variationOf, type IsDiscrete } from "../hybrid/variation.ts";
import type { Lexicon } from "../text/comments.ts";
import { Cursor } from "../text/cursor.ts";
import { readFormula, type Formula } from "../text/formula.ts";
import { canonicalName } from "../text/names.ts";
import { withPastedAdvice } from "../text/pasted.ts";
import { shorten, Source } from "../text/source.ts";
import { ASSIGNMENT_FORM, readAssignments } from "../text/statements.ts";
import { onlyParameters, varies } from "./initial.ts";
import { Translator } from "./translator.ts";
import { rateAsHelper } from "./unknown.ts";
import { Vocabulary } from "./vocabulary.ts";

/** What an event's assignments do. All is in terms of the state and the parameters before it. */
export interface Assignments {
  /** The whole state after it. */
  readonly state: Expr[];
  /** The parameters that it assigns to, in the text's order. */
  readonly parameters: { readonly index: number; readonly value: Expr }[];
}

/** A scope lasts as long as its problem, and can be asked to read any number of texts. */
const MOST_WARNINGS = 100;

/** The names of a problem, and the further texts that can be read over them. */
export class Scope {
  readonly #vocabulary: Vocabulary;
  readonly #pool: Pool;
  readonly #warnings: Set<string>;
  #further: ReadonlyMap<string, Expr> = new Map();

  constructor(vocabulary: Vocabulary, pool = new Pool(), warnings = new Set<string>()) {
    this.#vocabulary = vocabulary;
    this.#pool = pool;
    this.#warnings = warnings;
  }

  /** What was legal but probably not meant, in all the texts read so far, here or in a scope made by `with`. */
  warnings(): string[] {
    return [...this.#warnings];
  }

  /** A scope that also has these names. Refuses one that is taken; `subject` names them in that error. */
  with(names: Iterable<readonly [string, Expr]>, subject: string): Scope {
    const further = new Map(this.#further);
    for (const [spelling, value] of names) {
      const name = canonicalName(spelling);
      const kind = this.#vocabulary.kindOf(name) ?? (name === "t" ? "the time" : further.has(name) && "given");
      if (kind)
        throw new IvimError(
          "invalid-input",
          `${subject}: "${shorten(spelling)}" is ${kind} already. Choose another name.`,
        );
      further.set(name, value);
    }
    const scope = new Scope(this.#vocabulary, this.#pool, this.#warnings);
    scope.#further = further;
    return scope;
  }

  /** A sentence of advice, with a space before it, if a helper such as `dx` may be meant as the rate of `name`. */
  missingEquation(name: string): string {
    return rateAsHelper(name, this.#vocabulary);
  }

  expression(text: string, subject: string): Expr {
    const [cursor, formula] = this.#read(new Source(text, subject), "expression", readFormula);
    return this.#finish(cursor, [formula])[0];
  }

  /** Reads an expression in the parameters alone. `what` starts the sentence that refuses any other. */
  constant(text: string, subject: string, what: string): Expr {
    const value = this.expression(text, subject);
    if (varies(value)) throw new Source(text, subject).fault({ start: 0, end: text.length }, onlyParameters(what));
    return value;
  }

  /** Reads `h`, `h = 0`, `h < 0` or any other condition. */
  timing(text: string, subject: string, isDiscrete: IsDiscrete = () => false): Timing {
    const [cursor, formula] = this.#read(new Source(text, subject), "condition", readFormula);
    const fault = (message: string): Error => cursor.source.fault({ start: 0, end: text.length }, message);
    const last = formula[formula.length - 1];
    const relation = last.kind === "comparison" && last.count === 2 && last.token.text !== "!=" ? last.token.text : "";
    const sides = relation ? [formula.slice(0, -1)] : cursor.accept("=") ? [formula, readFormula(cursor)] : [formula];
    const [left, right = 0] = this.#finish(cursor, sides);
    const when = left === right ? 0 : sub(left, right);
    if (typeof when === "number") throw fault("This never changes. An event needs the time or a variable.");
    const symbol = relation || (sides.length > 1 ? "=" : "");
    if (!symbol && !PREDICATES.has(when.op as Operator) && variationOf(when, isDiscrete).kind === VARIATION.constant)
      this.#warnings.add(
        `${subject}: "${shorten(text)}" changes only at events, so it never passes through zero. Compare it, with == or !=.`,
      );
    if (symbol || when.op === "leaf" || !PREDICATES.has(when.op)) return meeting(left, symbol, right, isDiscrete);
    const timing = comingTrue(when, isDiscrete);
    if (timing.triggers?.length === 0) throw fault("This never comes true.");
    return timing;
  }

  /** Reads `v = -v; h += 1; k = 2*k`. */
  assignments(text: string, subject: string, variables: readonly string[]): Assignments {
    const source = new Source(text, subject);
    const [cursor, statements] = this.#read(source, "assignments", readAssignments);
    if (statements.length === 0) throw source.fault(cursor.peek(), `There is no assignment. ${ASSIGNMENT_FORM}`);
    const { parameters } = this.#vocabulary;
    const names = variables.map(canonicalName);
    const assignable = new Set([...names, ...parameters.keys()]);
    const positions = new Map<string, number>();
    statements.forEach(({ target, caputo }, position) => {
      const name = source.spelling(target);
      if (!assignable.has(target.text) || caputo) {
        const near = caputo ? "" : didYouMean(target.text, assignable);
        const message = `An event can assign only to a variable or a parameter, not to "${name}".${near}`;
        throw source.fault(caputo?.span ?? target, message);
      }
      if (positions.has(target.text)) throw source.fault(target, `"${name}" is assigned twice.`);
      positions.set(target.text, position);
    });
    const values = this.#finish(
      cursor,
      statements.map(({ formula }) => formula),
    );
    return {
      state: this.#pool.share(names.map((name, index) => values[positions.get(name) ?? -1] ?? state(index))),
      parameters: statements.flatMap(({ target }, position) => {
        const index = parameters.get(target.text);
        return index === undefined ? [] : [{ index, value: values[position] }];
      }),
    };
  }

  #read<T>(source: Source, form: Lexicon["form"], read: (cursor: Cursor) => T): [Cursor, T] {
    return withPastedAdvice(source, () => {
      const cursor = new Cursor(source, this.#vocabulary.lexicon(form, this.#further));
      cursor.skipSeparators();
      return [cursor, read(cursor)];
    });
  }

  #finish(cursor: Cursor, formulas: readonly Formula[]): Expr[] {
    const next = cursor.peek();
    cursor.skipSeparators();
    if (cursor.peek().kind !== "end") {
      const isStatement = next.kind === "separator" || next.text === "=";
      throw isStatement ? cursor.source.fault(cursor.peek(), "Only one expression goes here.") : cursor.unexpected();
    }
    const translator = new Translator(cursor.source, this.#vocabulary, this.#further);
    const values = formulas.flatMap((formula) => translator.run(formula));
    translator.checkFinite(values);
    for (const warning of cursor.source.warnings())
      if (this.#warnings.size < MOST_WARNINGS) this.#warnings.add(warning);
    return this.#pool.share(values);
  }
}

/** Parses one expression over `names`, beside the built-in `t`, `pi` and `e`. `subject` names the text in errors. */
export function parseExpression(text: string, names: ReadonlyMap<string, Expr>, subject: string): Expr {
  return new Scope(new Vocabulary(names)).expression(text, subject);
}
