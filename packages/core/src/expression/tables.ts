import { horner, sub, type Expr, type Leaf, type Operation } from "./expr.ts";

// A table is a cubic on each piece between its knots. A call of it is written as that cubic, whose numbers are nodes of
// the operator "piece". No backend sees these: the driver looks them up, and holds them from knot to knot.

/** The numbers of a piece: where it starts, and its coefficients from the constant up. */
export const PIECE_LENGTH = 5;

const PIECE = "piece" as Operation["op"];
const TABLE = "table" as Leaf["kind"];

/** The value of the table with this number. */
export function tableCall(table: number, argument: Expr): Expr {
  const [knot, ...coefficients] = Array.from({ length: PIECE_LENGTH }, (_, part): Expr => {
    const leaf: Leaf = { op: "leaf", kind: TABLE, index: table * PIECE_LENGTH + part };
    return { op: PIECE, args: [argument, leaf] };
  });
  return horner(coefficients, sub(argument, knot));
}

export const isTableLeaf = ({ kind }: Leaf): boolean => kind === TABLE;

/** Which number of which table a node stands for, if it is a piece's. Its first argument is the table's. */
export function pieceOf(node: Leaf | Operation): { table: number; part: number } | undefined {
  if (node.op !== PIECE) return undefined;
  const { index } = (node as Operation).args[1] as Leaf;
  return { table: Math.floor(index / PIECE_LENGTH), part: index % PIECE_LENGTH };
}
