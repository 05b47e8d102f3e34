import { fold, PIECE_LENGTH, pieceOf, rebuild, type Expr, type ProblemTable } from "@ivim/core";
import { holdPieces } from "@ivim/equations";
import { piecesOf, rowAt } from "@ivim/integrator";
import { algebra } from "./algebra.ts";

// Text of a problem on the host, where it can call tables.

export type Evaluator = (
  t: number,
  y: Float64Array,
  results: Float64Array,
  parameters: Float64Array,
  tables: readonly ProblemTable[],
) => void;

/** Compiles expressions in so many parameters. */
export function evaluatorOf(expressions: readonly Expr[], parameterCount: number): Evaluator {
  let count = parameterCount;
  const { roots, pieces } = holdPieces(
    expressions,
    (more) => (count += more) - more,
    () => false,
  );
  const evaluate = algebra.compile(roots);
  if (pieces.length === 0) return evaluate;
  const argumentsOf = pieces.map(({ argument }) => algebra.compile([argument]));
  const [extended, x] = [new Float64Array(count), new Float64Array(1)];
  return (t, y, results, parameters, tables) => {
    extended.set(parameters);
    pieces.forEach(({ table, first }, call) => {
      argumentsOf[call](t, y, x, extended);
      const [numbers, at] = [piecesOf(tables[table]), PIECE_LENGTH * rowAt(tables[table], x[0])];
      for (let part = 0; part < PIECE_LENGTH; part++) extended[first + part] = numbers[at + part];
    });
    evaluate(t, y, results, extended);
  };
}

/** The values of expressions in the parameters alone, with nothing compiled. */
export function constantValues(
  expressions: readonly Expr[],
  parameters: ArrayLike<number>,
  tables: readonly ProblemTable[],
): number[] {
  return fold<number>(expressions, {
    constant: (value) => value,
    leaf: ({ index }) => parameters[index],
    operation(node, args) {
      const piece = pieceOf(node);
      if (!piece) return rebuild(node.op, args) as number;
      const table = tables[piece.table];
      return piecesOf(table)[PIECE_LENGTH * rowAt(table, args[0]) + piece.part];
    },
  });
}
