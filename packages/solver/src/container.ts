import { didYouMean, TOKENS, type Backend, type Basis, type LinearSolver, type Method, type Plugin } from "@ivim/core";
import { Container, type ResolutionContext, type ServiceIdentifier } from "inversify";
import { guarded } from "./contracts.ts";
import { invalid } from "./invalid.ts";
import type { Parts } from "./parts.ts";
import { BUILT_IN, kindOf, type Lookup, type PluginKind, type Plugins } from "./plugins.ts";
import { backendOrAuto, preparer, type Defaults, type Prepare } from "./prepare.ts";

/** Options of {@link createSolver}. */
export interface SolverOptions {
  /** Bases, methods, linear solvers and backends, to be chosen by name. One can replace a built-in one of the same name. */
  readonly plugins?: readonly Plugin[];
  /** The backend for calls that name none. */
  readonly backend?: Backend | string;
  /** The method for calls that name none. */
  readonly method?: Method | string;
  /** The linear solver for calls that name none. */
  readonly linearSolver?: LinearSolver | string;
}

const token = <Service>(name: string): ServiceIdentifier<Service> => Symbol(name);

/** The keys of a solver's services. Those of its plugins are `TOKENS`. */
export const SERVICES = {
  /** The lookup that a method gets: its bases are checked as they are used. */
  guardedBasis: token<Lookup<Basis>>("guardedBasis"),
  /** Gives the parts that are loaded on demand, once they are there. */
  parts: token<() => Parts>("parts"),
  defaults: token<Defaults>("defaults"),
  prepare: token<Prepare>("prepare"),
  /** The backends that have been chosen by name, which are the solver's to dispose of. */
  ownedBackends: token<Set<Backend>>("ownedBackends"),
} as const;

/** The key of the service that finds plugins of one kind. */
const lookupOf = <Kind extends PluginKind>(kind: Kind): ServiceIdentifier<Lookup<Plugins[Kind]>> =>
  Symbol.for(`ivim.${kind}.lookup`);

/** Wires one solver's plugins and services. Nothing is made until it is resolved, and then only once. */
export function createContainer(
  parts: () => Parts,
  { plugins = [], backend, method, linearSolver }: SolverOptions = {},
): Container {
  // Jitless, since a Content-Security-Policy can forbid generated code.
  const container = new Container({ defaultScope: "Singleton", jitless: true });
  container.bind(SERVICES.parts).toConstantValue(parts);
  for (const kind of Object.keys(BUILT_IN) as PluginKind[]) {
    const given = plugins.filter((plugin) => kindOf(plugin) === kind);
    bindPlugins(container, kind, given);
  }

  container.bind(SERVICES.ownedBackends).toResolvedValue(() => new Set());
  container.onActivation<Backend>(TOKENS.backend, (context, activated) => {
    context.get(SERVICES.ownedBackends).add(activated);
    return activated;
  });
  container
    .bind(SERVICES.guardedBasis)
    .toResolvedValue((bases: Lookup<Basis>) => (choice) => guarded(bases(choice)), [lookupOf("basis")]);
  container.bind(SERVICES.defaults).toResolvedValue(
    (methods: Lookup<Method>, backends: Lookup<Backend>, linearSolvers: Lookup<LinearSolver>) => ({
      linearSolver: linearSolvers(linearSolver ?? "auto"),
      method: methods(method ?? "adaptiveIvim"),
      backend: backendOrAuto(backends, backend ?? "cpu"),
    }),
    [lookupOf("method"), lookupOf("backend"), lookupOf("linearSolver")],
  );
  container
    .bind(SERVICES.prepare)
    .toResolvedValue(preparer, [
      SERVICES.defaults,
      lookupOf("method"),
      lookupOf("backend"),
      SERVICES.guardedBasis,
      lookupOf("linearSolver"),
      SERVICES.parts,
    ]);
  return container;
}

/** Binds the plugins of one kind by name, and their lookup. One that is given replaces a built-in one of its name. */
function bindPlugins(container: Container, kind: PluginKind, given: readonly Plugin[]): void {
  // "auto" is a choice among backends, so none can take that name.
  const names = kind === "backend" ? ["auto"] : [];
  const bind = (name: string, make: (parts: () => Parts) => Plugin): void => {
    names.push(name);
    container.bind<Plugin>(TOKENS[kind]).toResolvedValue(make, [SERVICES.parts]).whenNamed(name);
  };
  for (const plugin of given) {
    if (names.includes(plugin.name)) throw invalid(`There is already a ${kind} named "${plugin.name}".`);
    bind(plugin.name, () => plugin);
  }
  for (const [name, make] of Object.entries(BUILT_IN[kind])) if (!names.includes(name)) bind(name, make);
  container.bind(lookupOf(kind)).toDynamicValue((context) => lookupIn(context, kind, names));
}

function lookupIn<Kind extends PluginKind>(
  context: ResolutionContext,
  kind: Kind,
  names: readonly string[],
): Lookup<Plugins[Kind]> {
  // Asking the container again would add to the fixed cost of every solve.
  const resolved = new Map<string, Plugins[Kind]>();
  const resolve = (name: string): Plugins[Kind] => {
    if (!names.includes(name)) {
      const advice = didYouMean(name, names) || ` The names are ${names.join(", ")}.`;
      throw invalid(`There is no ${kind} named "${name}".${advice}`);
    }
    const plugin = context.get<Plugins[Kind]>(TOKENS[kind], { name });
    resolved.set(name, plugin);
    return plugin;
  };
  return (choice) => {
    if (typeof choice === "string") return resolved.get(choice) ?? resolve(choice);
    const actual = kindOf(choice);
    if (actual !== kind) throw invalid(`"${choice.name}" is a ${actual}, but it was given as the ${kind}.`);
    return choice;
  };
}
