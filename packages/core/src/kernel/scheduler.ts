import type { Expr, Leaf, Operation } from "../expression/expr.ts";
import { OPERATORS, PREDICATES, type Operator } from "../expression/operators.ts";
import type { Arithmetic, Formulas, ValueId } from "./form.ts";

type Node = Leaf | Operation;
type Key = Node | number | string;

const OPERATOR_NUMBERS = new Map(Object.keys(OPERATORS).map((op, number) => [op, number]));
/** Two values below this, and an operator, fit in one whole number, which is quicker to look up than text. */
const PACKED = 2 ** 23;

/** Turns expressions into arithmetic instructions. A value that is still in scope is never computed again. */
export class Scheduler {
  readonly #emit: (instruction: Arithmetic) => void;
  readonly #resolve: (leaf: Leaf) => ValueId;
  /** Values in scope, by node and by spelling. */
  readonly #known = new Map<Key, ValueId>();
  readonly #learnt: Key[] = [];
  readonly #isFlag: boolean[] = [];

  constructor(emit: (instruction: Arithmetic) => void, resolve: (leaf: Leaf) => ValueId) {
    this.#emit = emit;
    this.#resolve = resolve;
  }

  newValue(): ValueId {
    return this.#isFlag.push(false) - 1;
  }

  learn(key: Key, id: ValueId): ValueId {
    this.#known.set(key, id);
    this.#learnt.push(key);
    return id;
  }

  /** Forgets afterwards what `build` computed. */
  scoped(build: () => void): void {
    const mark = this.#learnt.length;
    build();
    for (const key of this.#learnt.splice(mark)) this.#known.delete(key);
  }

  real(expr: Expr): ValueId {
    return this.#asReal(this.#value(expr));
  }

  flag(expr: Expr): ValueId {
    return this.#asFlag(this.#value(expr));
  }

  #value(expr: Expr): ValueId {
    if (typeof expr === "number") return this.#constant(expr);
    return this.#known.get(expr) ?? this.#work(expr);
  }

  /** Computes a node, arguments first. It keeps its own stack, since a long sum is too deep to recurse on. */
  #work(root: Node): ValueId {
    const stack = [root];
    for (;;) {
      const node = stack[stack.length - 1];
      const missing = node.op === "leaf" ? undefined : this.#firstUnknown(node.args);
      if (missing) {
        stack.push(missing);
        continue;
      }
      const id = this.learn(node, node.op === "leaf" ? this.#resolve(node) : this.#operation(node));
      if (stack.pop() === root) return id;
    }
  }

  #firstUnknown(args: readonly Expr[]): Node | undefined {
    for (let k = 0; k < args.length; k++) {
      const arg = args[k];
      if (typeof arg !== "number" && !this.#known.has(arg)) return arg;
    }
    return undefined;
  }

  #operation({ op, args }: Operation): ValueId {
    const takesFlags = op === "and" || op === "or" || op === "not";
    const ids = args.map((arg, k) => (takesFlags || (op === "select" && k === 0) ? this.flag(arg) : this.real(arg)));
    return this.#compute(op, ids);
  }

  #asReal(id: ValueId): ValueId {
    return this.#isFlag[id] ? this.#compute("select", [id, this.#constant(1), this.#constant(0)]) : id;
  }

  #asFlag(id: ValueId): ValueId {
    return this.#isFlag[id] ? id : this.#compute("ne", [id, this.#constant(0)]);
  }

  #constant(value: number): ValueId {
    const spelling = Object.is(value, -0) ? "-0" : String(value);
    let id = this.#known.get(spelling);
    if (id === undefined) this.#emit({ kind: "constant", id: (id = this.learn(spelling, this.newValue())), value });
    return id;
  }

  #compute(op: Operator, args: ValueId[]): ValueId {
    const swaps = (op === "add" || op === "mul") && args[0] > args[1];
    const a = args[swaps ? 1 : 0];
    const b = args[swaps ? 0 : 1] ?? 0;
    const key =
      args.length < 3 && a < PACKED && b < PACKED
        ? ((OPERATOR_NUMBERS.get(op) as number) * PACKED + a) * PACKED + b
        : `${op} ${a} ${b} ${args[2]}`;
    let id = this.#known.get(key);
    if (id === undefined) {
      id = this.learn(key, this.newValue());
      this.#isFlag[id] = PREDICATES.has(op);
      this.#emit({ kind: "compute", id, op, args });
    }
    return id;
  }
}

/** Flattens expressions in time, state and parameters, ready to be lowered. */
export function schedule(expressions: readonly Expr[]): Formulas {
  const body: Formulas["body"][number][] = [];
  const leaves = new Map<string, ValueId>();
  const scheduler: Scheduler = new Scheduler(
    (instruction) => body.push(instruction),
    ({ kind, index }) => {
      if (kind === "value") throw new Error("A kernel's value was used outside its kernel.");
      let id = leaves.get(kind + index);
      if (id === undefined) {
        leaves.set(kind + index, (id = scheduler.newValue()));
        body.push({ kind, id, index });
      }
      return id;
    },
  );
  return { body, results: expressions.map((expr) => scheduler.real(expr)) };
}
