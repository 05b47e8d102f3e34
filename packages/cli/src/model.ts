import { readFileSync, statSync } from "node:fs";
import { readModel, type ModelFile } from "@ivim/model";
import {
  defineProblem,
  IvimError,
  readTable,
  type EquationSpec,
  type Problem,
  type SolveOptions,
  type Table,
} from "@ivim/solver";
import { badInput, warn } from "./terminal.ts";

/** The options that all commands on a model have. */
export interface ModelOptions extends Pick<SolveOptions, "rtol" | "atol" | "maxSteps" | "threads"> {
  readonly method?: string;
  readonly span?: readonly number[];
  readonly set?: readonly (readonly [name: string, value: number])[];
  readonly table?: readonly (readonly [name: string, path: string])[];
  readonly out?: string;
  readonly plot?: string;
}

export interface Model {
  readonly spec: EquationSpec;
  readonly problem: Problem;
  /** What is written unless `--output` says otherwise. */
  readonly columns: readonly string[];
}

const MOST_BYTES = 64 * 2 ** 20;

function bytesOf(path: string): Buffer {
  const found = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path !== "-" && (!found || found.isDirectory())) throw badInput(`There is no file ${path}.`);
  if (found && found.size > MOST_BYTES) throw new IvimError("limit", `${path} has over 64 MiB.`);
  return readFileSync(path === "-" ? 0 : path);
}

export async function tableIn(path: string): Promise<Table> {
  const bytes = bytesOf(path);
  try {
    return await readTable(bytes);
  } catch (error) {
    throw error instanceof IvimError ? new IvimError(error.code, `${path}: ${error.message}`) : error;
  }
}

export const solveOptionsOf = ({
  rtol,
  atol,
  maxSteps,
  threads,
  method,
}: ModelOptions): Pick<SolveOptions, "rtol" | "atol" | "maxSteps" | "threads" | "method"> => ({
  rtol,
  atol,
  maxSteps,
  threads,
  method,
});

/** The option `outputs` for some columns. The variables in their own order need none. */
export const outputsFor = ({ names }: Problem, columns: readonly string[]): Record<string, string> | undefined =>
  columns.every((name, v) => name === names[v]) ? undefined : Object.fromEntries(columns.map((name) => [name, name]));

/** A message with its file and line in front, and that line below. */
function located(
  path: string,
  text: string,
  message: string,
  line?: number,
  { column, length = 1 }: Partial<IvimError> = {},
): string {
  const source = line === undefined ? undefined : text.split(/\r\n?|[\n\u0085\u2028\u2029]/)[line - 1];
  if (source === undefined) return `${path}: ${message}`;
  const [own, at] = [
    message.replace(/^(equations, |readSbml, )?line \d+(, column \d+)?: /, ""),
    (/^(equations|line)/.test(message) && column) || 0,
  ];
  const first = Math.max(at - 60, 0);
  const marks = at
    ? `\n  ${source.slice(first, at - 1).replace(/[^\t]/g, " ")}${"^".repeat(Math.min(length, 60))}`
    : "";
  return `${path}:${line}${at ? `:${at}` : ""}: ${own}\n  ${source.slice(first, first + 160)}${marks}`;
}

async function sbmlFile(bytes: Buffer): Promise<ModelFile> {
  const { readSbml } = await import("@ivim/sbml");
  const spec = readSbml(bytes);
  return { spec, isVariable: (name) => Object.hasOwn(spec.initial, name), lineOf: () => undefined };
}

/** `open` are names that a command gives values to, and that the file need not. `spanOf` can fill in a missing span. */
export async function loadModel(
  path: string,
  options: ModelOptions,
  open: readonly string[] = [],
  spanOf?: (start: number) => number[],
): Promise<Model> {
  const bytes = bytesOf(path);
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
  const isSbml = text.trimStart().startsWith("<");
  let file: ModelFile | undefined;
  const tables = await Promise.all(
    (options.table ?? []).map(async ([name, source]) => {
      const table = await tableIn(source);
      const [x, ...others] = Object.values(table);
      if (others.length !== 1 && !(name in table))
        throw badInput(`${source} needs two columns of numbers, or one named ${name} after the first.`);
      return [name, { x, y: others.length === 1 ? others[0] : table[name] }] as const;
    }),
  );
  try {
    const { spec: given, isVariable, lineOf } = (file = isSbml ? await sbmlFile(bytes) : readModel(text));
    const [parameters, initial] = [
      new Map(Object.entries(given.parameters)),
      new Map(Object.entries(given.initial ?? {})),
    ];
    const words = new Set(`${text} ${given.equations}`.match(/[\p{L}_][\p{L}\p{N}_]*/gu));
    const isInText = (name: string): boolean =>
      new RegExp(`(^|\\W)${name.replace(/\W/g, "\\$&")}\\((t0|[\\d.]+)\\)\\s*=`).test(text);
    const lacking = open.filter(
      (name) => !parameters.has(name) && !initial.has(name) && !name.includes("[") && !isInText(name),
    );
    for (const [name, value] of [...lacking.map((name) => [name, 1] as const), ...(options.set ?? [])]) {
      if (!words.has(name.replace(/[['].*/, ""))) throw badInput(`The model has no parameter or variable ${name}.`);
      (isVariable(name) ? initial : parameters).set(name, value);
    }
    const span = options.span ?? spanOf?.(given.span?.[0] ?? 0) ?? given.span;
    if (!span) throw badInput("Give the times to solve between, as in --span 0,10.");
    const spec = {
      ...given,
      span,
      parameters: Object.fromEntries(parameters),
      initial: Object.fromEntries(initial),
      ...(tables.length > 0 && { tables: Object.fromEntries(tables) }),
    };
    const problem = defineProblem(spec);
    for (const warning of problem.warnings) warn(located(path, text, warning, lineOf(warning)));
    const shown = (name: string): string =>
      isSbml && problem.helperNames.includes(name.replace(/_amount$/, "")) ? name.replace(/_amount$/, "") : name;
    return { spec, problem, columns: problem.size > 0 ? problem.names.map(shown) : problem.helperNames };
  } catch (error) {
    if (!(error instanceof IvimError)) throw error;
    const message = error.message
      .replace(/^defineProblem: /, "")
      .replace(/Add it, as in initial: \{ "?([^":]+)"?: 0 \}/, "Add a line $1(0) = 0, or --set $1=0");
    throw new IvimError(error.code, located(path, text, message, file ? file.lineOf(message) : error.line, error));
  }
}
