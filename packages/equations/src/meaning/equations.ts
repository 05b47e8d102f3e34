import { lazy, state, type Expr } from "@ivim/core";
import * as z from "zod/mini";
import { Pool } from "../algebra/share.ts";
import { LIMITS } from "../limits.ts";
import { EQUATION_FORMS } from "../text/advice.ts";
import type { Lexicon } from "../text/comments.ts";
import { Cursor } from "../text/cursor.ts";
import { canonicalName, stemOf, withPrimes } from "../text/names.ts";
import { withPastedAdvice } from "../text/pasted.ts";
import { Source } from "../text/source.ts";
import { readStatements, type Statement } from "../text/statements.ts";
import { readInitials, refuseStrayInitials, varies, type InitialValue } from "./initial.ts";
import { inDependencyOrder } from "./order.ts";
import { assignRoles, type Roles } from "./roles.ts";
import { Scope } from "./scope.ts";
import { Translator } from "./translator.ts";
import { Vocabulary, type Tables } from "./vocabulary.ts";

/** A text of equations, as a system in which each variable has one rate. Names are in their canonical spelling. */
export interface Equations {
  readonly variables: readonly string[];
  readonly rates: readonly Expr[];
  /** One per variable, in the parameters alone: 1, unless the rate is a Caputo derivative. */
  readonly orders: readonly Expr[];
  /** The initial values in the text, by the name of a variable or a slope. */
  readonly initials: ReadonlyMap<string, InitialValue>;
  readonly scope: Scope;
}

/** What a problem has beside its text and parameters. */
export interface Setting {
  readonly tables?: Tables;
  /** The names that are given initial values outside the text. */
  readonly started?: readonly string[];
  /** With events, even an empty text has something to solve. */
  readonly hasEvents?: boolean;
}

/** Why a variable cannot have this Caputo order, if it cannot. */
export function orderFault(order: number, variable: string): string | undefined {
  if (order > 0 && order < 2) return undefined;
  const advice = order === 2 ? ` For order 2, write ${variable}'' = …, or two equations of order 1.` : "";
  return `The Caputo order of ${variable} is ${order}, and must lie strictly between 0 and 2.${advice}`;
}

/** Whether an order is above 1, or could be with other parameters. */
export const takesSlope = (order: Expr): boolean => typeof order !== "number" || order > 1;

/** The schema of equation text: one string, or its lines. */
export const equationText = lazy(() => z.union([z.string(), z.array(z.string())]));

export const sourceOf = (text: string | readonly string[]): Source =>
  new Source(typeof text === "string" ? text : text.join("\n"), "equations");

/** Parses equations. The name `parameters[k]` stands for `parameter(k)`. */
export function parseEquations(
  text: string | readonly string[],
  parameters: readonly string[],
  { tables, started = [], hasEvents }: Setting = {},
): Equations {
  const source = sourceOf(text);
  const vocabulary = new Vocabulary([], parameters, tables);
  const roles = readRoles(source, vocabulary.lexicon("equations"), new Set(started.map(canonicalName)));
  return assemble(source, roles, vocabulary, hasEvents);
}

export function readRoles(source: Source, lexicon: Lexicon, started?: ReadonlySet<string>): Roles {
  const statements = withPastedAdvice(source, () => readStatements(new Cursor(source, lexicon)));
  return assignRoles(source, statements, lexicon.isGiven, started);
}

/** The variables that a statement brings: none for a helper, and `u` and `u'` for `u'' = …`. */
function variablesOf({ target, caputo }: Statement): string[] {
  const stem = stemOf(target.text);
  return caputo ? [stem] : Array.from({ length: target.text.length - stem.length }, (_, k) => withPrimes(stem, k));
}

function refuseClashes(source: Source, statements: readonly Statement[], { parameters, tables }: Vocabulary): void {
  const parameterStems = new Set(Array.from(parameters.keys(), stemOf));
  const seen = new Map<string, Statement>();
  for (const statement of statements) {
    const { target, caputo } = statement;
    const stem = stemOf(target.text);
    const earlier = seen.get(stem);
    const fault = (message: string): Error => source.fault(target, `"${source.spelling(target)}" ${message}`);
    if (caputo && stem !== target.text) throw fault("cannot have a prime under D. Use an order between 1 and 2.");
    if (earlier) {
      const isMixed = (variablesOf(earlier).length === 0) !== (variablesOf(statement).length === 0);
      const advice = isMixed ? ` For an initial value, write ${stem}(0) = ….` : "";
      throw fault(
        `defines ${stem} again, after line ${source.locate(earlier.target).line}. Keep one of the two.${advice}`,
      );
    }
    if (parameterStems.has(stem)) throw fault(`defines ${stem}, which is also in parameters. Remove or rename one.`);
    if (tables.has(stem)) throw fault(`defines ${stem}, which is also in tables. Remove or rename one.`);
    seen.set(stem, statement);
  }
}

/** Gives each helper and ordinary rate its value, and each function its place, in the vocabulary. */
function define(
  source: Source,
  statements: readonly Statement[],
  vocabulary: Vocabulary,
  translator: Translator,
): void {
  // An ordinary equation defines its highest derivative just as a helper does its name, so other lines can use it.
  const definitions = new Map(statements.filter(({ caputo }) => !caputo).map((one) => [one.target.text, one]));
  // Named before they are translated, so that "did you mean" knows them all.
  definitions.forEach(({ args, formula, ofTime }, name) => {
    if (args) vocabulary.functions.set(name, { source, args, formula });
    else vocabulary.values.set(name, NaN);
    if (ofTime && !name.endsWith("'")) vocabulary.ofTime.add(name);
  });
  for (const { target, args, formula } of inDependencyOrder(source, definitions)) {
    if (args) translator.check({ source, args, formula });
    else vocabulary.values.set(target.text, translator.run(formula)[0]);
  }
}

/** Makes a system of the statements. It adds their names to the vocabulary. */
export function assemble(source: Source, roles: Roles, vocabulary: Vocabulary, hasEvents = false): Equations {
  const statements = roles.definitions;
  refuseClashes(source, statements, vocabulary);
  const variables: string[] = [];
  for (const statement of statements) {
    if (variables.push(...variablesOf(statement)) <= LIMITS.variables) continue;
    const message = `The text has over ${LIMITS.variables} variables. Give so large a system as rhs.`;
    throw source.fault(statement.target, message, "limit");
  }
  refuseStrayInitials(source, roles.initials, variables);
  const names = vocabulary.values;
  variables.forEach((name, index) => names.set(name, state(index)));
  const translator = new Translator(source, vocabulary);
  define(source, statements, vocabulary, translator);
  if (!hasEvents && statements.every(({ args }) => args)) {
    const place = statements[0]?.target ?? { start: 0, end: 0 };
    throw source.fault(place, `There is no differential equation, helper or event. ${EQUATION_FORMS}`);
  }

  const rates: Expr[] = [];
  const orders: Expr[] = [];
  for (const statement of statements) {
    const { caputo, formula, target } = statement;
    for (const name of variablesOf(statement)) {
      rates.push(caputo ? translator.run(formula)[0] : (names.get(withPrimes(name, 1)) as Expr));
      const [order] = caputo ? translator.run(caputo.order) : [1];
      const fault =
        typeof order === "number"
          ? orderFault(order, name)
          : varies(order) && "A Caputo order can depend on parameters alone.";
      if (fault) throw source.fault(caputo?.span ?? target, fault);
      orders.push(order);
    }
  }
  const slopes = variables.filter((_, index) => takesSlope(orders[index])).map((name) => withPrimes(name, 1));
  const initials = readInitials(source, roles.initials, new Set([...variables, ...slopes]), translator, vocabulary);
  // With no variables, the helpers are the results.
  const results = variables.length > 0 ? rates : [...names.values()];
  translator.checkFinite([...results, ...orders, ...Array.from(initials.values(), ({ value }) => value)]);

  const pool = new Pool();
  const shared = pool.share([...rates, ...names.values()]);
  [...names.keys()].forEach((name, k) => names.set(name, shared[rates.length + k]));
  const scope = new Scope(vocabulary, pool, new Set(source.warnings()));
  return { variables, rates: shared.slice(0, rates.length), orders: pool.share(orders), initials, scope };
}
