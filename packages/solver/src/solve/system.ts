import { checkingFills } from "@ivim/backend-cpu";
import { noWork, remember } from "@ivim/core";
import type {
  Band,
  FunctionModel,
  ParameterValues,
  Problem,
  ProblemTable,
  RhsFunction,
  System,
  TextModel,
} from "@ivim/core";
import type { HostSide } from "@ivim/integrator";
import { eachEntry, finiteOrZero, sparsityOf } from "@ivim/linear";
import { evaluatorOf, type Evaluator } from "../evaluate.ts";
import { invalid } from "../invalid.ts";
import type { Job } from "../job.ts";
import { jacobianOf, type JacobianFiller } from "./jacobian.ts";

const NO_TABLES: readonly ProblemTable[] = [];
const compiledRates = new WeakMap<TextModel, Evaluator>();
const checked = new WeakMap<FunctionModel, RhsFunction>();

function refuseRhs(entry: number, t: number, returned: unknown): never {
  if (returned instanceof Promise)
    throw invalid("rhs returned a promise. It must fill dy before it returns: remove `async`.");
  const advice =
    typeof returned === "object"
      ? "Write into dy, rather than return an array."
      : "Assign to every entry at every call, zeros too.";
  throw invalid(`rhs(t, y, dy, p) did not set dy[${entry}] at t = ${t}. ${advice}`);
}

/** The problem as plain code sees it. */
export class HostSystem implements System, HostSide {
  readonly problem: Problem;
  readonly size: number;
  readonly parameters: Float64Array;
  readonly tables: readonly ProblemTable[];
  readonly rtol: number;
  readonly atol: Float64Array;
  readonly work = noWork();
  /** f is taken between these times only, even where rounding puts a node outside. */
  #low: number;
  #high: number;
  #named?: Record<string, number>;
  #rates?: Evaluator;
  #rhs?: RhsFunction;
  #jacobian?: JacobianFiller;

  constructor({ problem, parameters, rtol, atol, span, tables = NO_TABLES }: Job) {
    this.tables = tables;
    this.problem = problem;
    this.size = atol.length;
    this.parameters = parameters;
    this.rtol = rtol;
    this.atol = atol;
    this.#low = Math.min(span.start, span.end);
    this.#high = Math.max(span.start, span.end);
  }

  /** The parameters by name, for users' functions. */
  get named(): ParameterValues {
    return (this.#named ??= Object.fromEntries(
      this.problem.parameterNames.map((name, k) => [name, this.parameters[k]]),
    ));
  }

  rhs(t: number, y: Float64Array, dy: Float64Array): void {
    const { model } = this.problem;
    this.work.evaluations++;
    if (model.kind === "function") return this.checkedRhs()(this.#inside(t), y, dy, this.named);
    this.#rates ??= remember(compiledRates, model, () => evaluatorOf(model.rates, this.parameters.length));
    this.#rates(this.#inside(t), y, dy, this.parameters, this.tables);
  }

  checkedRhs(): RhsFunction {
    const model = this.problem.model as FunctionModel;
    return (this.#rhs ??= remember(checked, model, () => checkingFills(model.rhs, this.size, refuseRhs)));
  }

  band(): Band {
    return sparsityOf(this.problem).band;
  }

  jacobianEntries(t: number, y: Float64Array, entries: Float64Array): void {
    (this.#jacobian ??= jacobianOf(this))(this.#inside(t), y, entries);
  }

  jacobian(t: number, y: Float64Array, matrix: Float64Array): void {
    const sparsity = sparsityOf(this.problem);
    const [{ lower, upper }, entries] = [sparsity.band, new Float64Array(sparsity.count)];
    this.work.jacobians++;
    this.jacobianEntries(t, y, entries);
    matrix.fill(0);
    eachEntry(
      sparsity,
      (i, j, entry) => (matrix[i * (lower + upper) + j + lower] = finiteOrZero(entries[entry]) as number),
    );
  }

  assign(parameter: number, value: number): void {
    this.parameters[parameter] = value;
    if (this.#named) this.#named[this.problem.parameterNames[parameter]] = value;
  }

  confine(low: number, high: number): void {
    this.#low = low;
    this.#high = high;
  }

  #inside(t: number): number {
    return t < this.#low ? this.#low : t > this.#high ? this.#high : t;
  }
}
