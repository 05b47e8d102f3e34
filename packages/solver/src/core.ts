/**
 * What a plugin is made of: the contracts of bases, methods, linear solvers and backends, and tools to meet them.
 *
 * @module ivim/core
 */

// The contracts.
export type {
  Algebra,
  Backend,
  Basis,
  Batch,
  BatchResult,
  Caputo,
  CrossingTrigger,
  ListTrigger,
  SeriesTrigger,
  Trigger,
  Engine,
  ErrorDetails,
  FunctionModel,
  GridMethod,
  GridRequest,
  GridResult,
  GridScheme,
  HostCall,
  HostFunction,
  JacobianEntry,
  KernelAttempt,
  KernelScheme,
  KernelStepper,
  KernelSystem,
  MaybePromise,
  Method,
  Plugin,
  Problem,
  ProblemEvent,
  Program,
  Provenance,
  Rule,
  Scheme,
  Setting,
  Stepper,
  SteppingMethod,
  System,
  Task,
  TextModel,
  TextPosition,
  Work,
  WorkspaceOptions,
} from "@ivim/core";
export type {
  ExponentialSum,
  GeneralSum,
  NodeMap,
  PanelGroup,
  Pass,
  TriangularSum,
  Vector,
  Workspace,
} from "@ivim/core";
export { wait } from "@ivim/core";

// For bases.
export { gaussLegendre, polynomialRule } from "@ivim/core";

// For schemes, and linear solvers.
export { chebyshevNodes, errorWeights, lagrange, NeedsLoops, PRECISIONS, uniform } from "@ivim/core";
export { defineScheme } from "@ivim/methods";
export type { Assignment, KernelVector, VectorArray, VectorCell, VectorSpace } from "@ivim/core";
export type { VectorAttempt, VectorScheme, VectorStepper, VectorSystem } from "@ivim/core";
export type { Linearisable, LinearShape, LinearSolver, LinearSystems, Sparsity, VectorParts } from "@ivim/core";
export type { FoldOperator, Indices, LoopBuilder, Loops, PrecisionTraits, Row } from "@ivim/core";

// For schemes that are written as plain code and as lists of expressions.
export { combine, combineInto, fillWeights, kernelNorm, meanSquare, vectors } from "@ivim/core";
export { getAll, setAll, shifted } from "@ivim/core";
export type { Cell, Control, KernelArray, KernelBuilder, Position, Table } from "@ivim/core";

// Expressions.
export {
  abs,
  add,
  and,
  apply,
  div,
  eq,
  finite,
  greater,
  le,
  lesser,
  lt,
  mul,
  ne,
  neg,
  not,
  or,
  select,
  sqrt,
  square,
  sub,
  sum,
} from "@ivim/core";
export { parameter, schedule, state, substitute, TIME } from "@ivim/core";
export type { Bindings, Expr, Leaf, Operation, Operator } from "@ivim/core";

// What a backend lowers.
export { operate, OPERATORS, PREDICATES } from "@ivim/core";
export type { Arithmetic, ArrayLayout, Block, Formulas, Index, Instruction, Kernel, ValueId } from "@ivim/core";
