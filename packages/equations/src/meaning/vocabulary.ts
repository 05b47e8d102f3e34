import { parameter, type Expr } from "@ivim/core";
import type { Lexicon } from "../text/comments.ts";
import type { Formula } from "../text/formula.ts";
import { canonicalName } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import { builtinValue, functions, unqualified } from "./builtins.ts";

/** Gives the value of the table with this index, at an argument. */
export type TableCall = (index: number, argument: Expr) => Expr;

/** The tables that text can call, in the order of their indices. */
export interface Tables {
  readonly names: readonly string[];
  readonly call: TableCall;
}

/** A function that a text defines. */
export interface OwnFunction {
  readonly source: Source;
  readonly args: ReadonlyMap<string, number>;
  readonly formula: Formula;
}

/** All the names of a problem, in their canonical spelling. They win over built-in ones. */
export class Vocabulary {
  /** Variables, parameters, helpers and rates. */
  readonly values = new Map<string, Expr>();
  readonly parameters = new Map<string, number>();
  readonly functions = new Map<string, OwnFunction>();
  /** The helpers that were written `g(t) = …`. */
  readonly ofTime = new Set<string>();
  readonly tables = new Map<string, (argument: Expr) => Expr>();

  /** The name `parameters[k]` stands for `parameter(k)`. */
  constructor(values: Iterable<readonly [string, Expr]>, parameters: readonly string[] = [], tables?: Tables) {
    for (const [name, value] of values) this.values.set(canonicalName(name), value);
    parameters.map(canonicalName).forEach((name, index) => {
      this.parameters.set(name, index);
      this.values.set(name, parameter(index));
    });
    tables?.names.forEach((name, index) => this.tables.set(canonicalName(name), (at) => tables.call(index, at)));
  }

  /** What a name is, as in "a parameter", if the user has given it a meaning. */
  kindOf(name: string): string | undefined {
    if (this.parameters.has(name)) return "a parameter";
    if (this.tables.has(name)) return "a table";
    if (this.functions.has(name)) return "a function";
    return this.values.has(name) ? "a variable or helper" : undefined;
  }

  /** What the reader of a text needs to know. `further` are names for that text alone. */
  lexicon(form: Lexicon["form"], further?: ReadonlyMap<string, unknown>): Lexicon {
    return {
      form,
      isGiven: (name) => this.kindOf(name) !== undefined || further?.has(name) === true,
      isValue: (name) => this.values.has(name) || further?.has(name) || builtinValue(name) !== undefined,
      isCallable: (name) =>
        this.functions.has(name) ||
        this.tables.has(name) ||
        this.ofTime.has(name) ||
        (!this.values.has(name) && functions().has(unqualified(name))),
    };
  }
}
