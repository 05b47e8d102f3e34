import { postOrder, type Expr, type Leaf, type Operation, type Operator } from "@ivim/core";

/**
 * Variables that stay at zero together and can multiply, as a population does, or the exposed and the infected. However
 * small they become, their relative error is what counts when they grow again.
 */
export interface Colony {
  readonly members: readonly number[];
  /** Whether something outside it can turn its decay into growth. If not, its size at the start is all that matters. */
  readonly isDriven: boolean;
}

/** Colonies of several variables are looked for in models of up to this many, as the search is quadratic. */
const MOST_VARIABLES = 64;
/** In larger ones, a rate is searched for its own variable as a factor as far as this many nodes. */
const MOST_NODES = 400;

const KEEPS_ZERO: readonly Operator[] = [
  "neg",
  "div",
  "pow",
  "sqrt",
  "abs",
  "sin",
  "tan",
  "sinh",
  "tanh",
  "atan",
  "expm1",
  "log1p",
];

/** What is known of one rate. */
interface Rate {
  readonly nodes: readonly (Leaf | Operation)[];
  readonly root: Expr;
  readonly variables: readonly number[];
}

/** A value for each node of a rate, from the bottom up. */
function over<T>(
  { nodes, root }: Rate,
  ofNumber: (value: number) => T,
  ofLeaf: (leaf: Leaf) => T,
  ofOperation: (op: Operator, args: T[]) => T,
): T {
  const values = new Map<Expr, T>();
  const valueOf = (expr: Expr): T => (typeof expr === "number" ? ofNumber(expr) : (values.get(expr) as T));
  for (const node of nodes)
    values.set(node, node.op === "leaf" ? ofLeaf(node) : ofOperation(node.op, node.args.map(valueOf)));
  return valueOf(root);
}

/** Whether a rate is zero where these variables are. */
function vanishes(rate: Rate, zeros: ReadonlySet<number>): boolean {
  return over<boolean>(
    rate,
    (value) => value === 0,
    ({ kind, index }) => kind === "state" && zeros.has(index),
    (op, [a, b, c]) => {
      if (op === "add" || op === "sub" || op === "min" || op === "max") return a && b;
      return op === "mul" ? a || b : op === "select" ? b && c : KEEPS_ZERO.includes(op) && a;
    },
  );
}

/** Whether a rate can be positive, taking variables as positive, and parameters as having the signs that are given. */
function canGrow(rate: Rate, signOf: (parameter: number) => number): boolean {
  // NaN stands for either sign.
  const sign = over<number>(
    rate,
    Math.sign,
    ({ kind, index }) => (kind === "state" ? 1 : kind === "parameter" ? signOf(index) : NaN),
    (op, [a, b, c]) => {
      const agreeing = (x: number, y: number): number => (x === 0 ? y : y === 0 || x === y ? x : NaN);
      if (op === "add" || op === "sub") return agreeing(a, op === "add" ? b : -b);
      if (op === "mul" || op === "div") return a * b;
      if (op === "select") return agreeing(b, c);
      return op === "neg" ? -a : ["exp", "sqrt", "abs", "lt", "le"].includes(op) || (op === "pow" && a > 0) ? 1 : NaN;
    },
  );
  return !(sign <= 0);
}

/** Drops members until the rates of the rest vanish with them. */
function shrink(rates: readonly Rate[], members: Set<number>): void {
  for (let before = Infinity; members.size < before;) {
    before = members.size;
    for (const v of members) if (!vanishes(rates[v], members)) members.delete(v);
  }
}

/** The members that each one depends on, however indirectly. */
function upstreams(rates: readonly Rate[], members: ReadonlySet<number>): Map<number, Set<number>> {
  const upstreamOf = (first: number): Set<number> => {
    const found = new Set([first]);
    for (const v of found) for (const other of rates[v].variables) if (members.has(other)) found.add(other);
    return found;
  };
  return new Map(Array.from(members, (v) => [v, upstreamOf(v)]));
}

/** For each variable, the smallest group found in which all depend on all, and that stays at zero together. */
function smallestGroups(rates: readonly Rate[], initial: readonly number[]): number[][] {
  const groups = new Map<number, number[]>();
  const members = new Set(rates.keys());
  while (members.size > 1) {
    shrink(rates, members);
    const upstream = upstreams(rates, members);
    for (const [v, group] of upstream)
      if ([...group].every((other) => upstream.get(other)?.has(v)))
        groups.set(
          v,
          [...group].sort((a, b) => a - b),
        );
    // The largest go first, as the susceptible must before the infected show as a group.
    const largest = Math.max(...Array.from(members, (v) => Math.abs(initial[v])));
    for (const v of members) if (2 * Math.abs(initial[v]) >= largest) members.delete(v);
  }
  return [...new Map(Array.from(groups.values(), (group) => [String(group), group])).values()];
}

/** `signOf` gives the sign that a parameter keeps, or NaN if an event can change it. */
export function coloniesOf(
  roots: readonly Expr[],
  initial: readonly number[],
  signOf: (parameter: number) => number,
): Colony[] {
  const isSmall = roots.length <= MOST_VARIABLES;
  const rates = roots.map((root): Rate => {
    let visits = 0;
    const nodes = postOrder([root], () => !isSmall && ++visits > 3 * MOST_NODES);
    return {
      root,
      nodes,
      variables: nodes.flatMap((node) => (node.op === "leaf" && node.kind === "state" ? [node.index] : [])),
    };
  });
  const alone = rates.flatMap((rate, v) => (rate.root !== 0 && vanishes(rate, new Set([v])) ? [[v]] : []));
  const together = isSmall ? smallestGroups(rates, initial).filter((group) => group.length > 1) : [];
  const isOutside = (node: Leaf | Operation, members: readonly number[]): boolean =>
    node.op === "leaf" &&
    (node.kind === "state"
      ? !members.includes(node.index)
      : node.kind !== "parameter" || Number.isNaN(signOf(node.index)));
  return [...alone, ...together]
    .map((members) => ({
      members,
      isDriven: members.some((v) => rates[v].nodes.some((node) => isOutside(node, members))),
    }))
    .filter(({ members, isDriven }) => !isDriven || members.every((v) => canGrow(rates[v], signOf)));
}
