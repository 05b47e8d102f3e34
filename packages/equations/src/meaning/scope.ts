import { didYouMean, PREDICATES, state, sub, type Expr } from "@ivim/core";
import { Pool } from "../algebra/share.ts";
import { Cursor } from "../text/cursor.ts";
import { readFormula, type Formula } from "../text/formula.ts";
import { canonicalName } from "../text/names.ts";
import { Source } from "../text/source.ts";
import { readStatements } from "../text/statements.ts";
import { margin, meeting, type Crossing } from "./crossing.ts";
import { Translator } from "./translator.ts";

const ASSIGNMENT_FORM = "Write variable = …, such as v = -0.8*v.";

/** The names of a problem, and the further texts that can be read over them. */
export class Scope {
  readonly #names = new Map<string, Expr>();
  readonly #pool: Pool;

  constructor(names: Iterable<readonly [string, Expr]>, pool = new Pool()) {
    for (const [name, value] of names) this.#names.set(canonicalName(name), value);
    this.#pool = pool;
  }

  expression(text: string, subject: string): Expr {
    const cursor = this.#open(text, subject);
    const formula = readFormula(cursor);
    return this.#finish(cursor, [formula])[0];
  }

  /** Reads `h`, `h = 0`, `h < 0` or `h < 0 && v < 0`. */
  crossing(text: string, subject: string): Crossing {
    const cursor = this.#open(text, subject);
    const fault = (message: string): Error => cursor.source.fault({ start: 0, end: text.length }, message);
    const formula = readFormula(cursor);
    const last = formula[formula.length - 1];
    const relation = last.kind === "comparison" && last.count === 2 && last.token.text !== "!=" ? last.token.text : "";
    const sides = relation ? [formula.slice(0, -1)] : cursor.accept("=") ? [formula, readFormula(cursor)] : [formula];
    const [left, right = 0] = this.#finish(cursor, sides);
    const when = left === right ? 0 : sub(left, right);
    if (typeof when === "number") throw fault("This never changes. An event needs the time or a variable.");
    if (relation || when.op === "leaf" || !PREDICATES.has(when.op)) return meeting(left, relation, right);
    const signedMargin = margin(when);
    if (signedMargin === undefined)
      throw fault("This has no zero to find. Write an expression, an equation or inequalities.");
    return { when: signedMargin, direction: 1 };
  }

  /** Reads `v = -v; h = 0`, and gives the whole state after it, in terms of the state before it. */
  assignments(text: string, subject: string, variables: readonly string[]): Expr[] {
    const cursor = this.#open(text, subject);
    const { source } = cursor;
    const statements = readStatements(cursor, ASSIGNMENT_FORM);
    if (statements.length === 0) throw source.fault(cursor.peek(), `There is no assignment. ${ASSIGNMENT_FORM}`);
    const indices = new Map(variables.map((name, index) => [canonicalName(name), index]));
    const assigned = new Map<number, number>();
    statements.forEach(({ target, caputo }, position) => {
      const index = indices.get(target.text);
      const name = source.spelling(target);
      if (index === undefined || caputo) {
        const near = caputo ? "" : didYouMean(target.text, indices.keys());
        throw source.fault(caputo?.span ?? target, `An event can assign only to a variable, not to "${name}".${near}`);
      }
      if (assigned.has(index)) throw source.fault(target, `"${name}" is assigned twice.`);
      assigned.set(index, position);
    });
    const values = this.#finish(
      cursor,
      statements.map(({ formula }) => formula),
    );
    return this.#pool.share(variables.map((_, index) => values[assigned.get(index) ?? -1] ?? state(index)));
  }

  #open(text: string, subject: string): Cursor {
    const cursor = new Cursor(new Source(text, subject), (name) => this.#names.has(name));
    cursor.skipSeparators();
    return cursor;
  }

  #finish(cursor: Cursor, formulas: readonly Formula[]): Expr[] {
    const next = cursor.peek();
    cursor.skipSeparators();
    if (cursor.peek().kind !== "end") {
      const isStatement = next.kind === "separator" || next.text === "=";
      throw isStatement ? cursor.source.fault(cursor.peek(), "Only one expression goes here.") : cursor.unexpected();
    }
    const translator = new Translator(cursor.source, this.#names);
    const values = formulas.flatMap((formula) => translator.run(formula));
    translator.checkFinite(values);
    return this.#pool.share(values);
  }
}

/** Parses one expression over `names`, beside the built-in `t`, `pi` and `e`. `subject` names the text in errors. */
export function parseExpression(text: string, names: ReadonlyMap<string, Expr>, subject: string): Expr {
  return new Scope(names).expression(text, subject);
}
