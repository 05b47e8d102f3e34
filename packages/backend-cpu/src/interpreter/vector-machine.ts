import { FUNCTIONS, OP } from "./opcodes.ts";
import { CHUNK, type Operand, type Operation, type VectorLoop } from "./vector-loop.ts";

function addressOf({ base, terms, follows }: Operand, r: Int32Array, first: number): number {
  let address = base + (first & follows);
  for (let k = 0; k < terms.length; k += 2) address += r[terms[k]] * terms[k + 1];
  return address | 0;
}

/** One operation on `n` turns from `first` on. An operand's mask keeps a scalar in its place. */
// prettier-ignore
function runOperation({ op, target, args, function: called }: Operation, m: Float64Array, r: Int32Array, first: number, n: number): void {
  const x = args[0], y = args.length > 1 ? args[1] : x, z = args.length > 2 ? args[2] : x;
  const d = addressOf(target, r, first), a = addressOf(x, r, first), b = addressOf(y, r, first), c = addressOf(z, r, first);
  const A = x.varies | 0, B = y.varies | 0, C = z.varies | 0;
  if (op === OP.dot) {
    const e = addressOf(args[3], r, first), E = args[3].varies | 0, f = addressOf(args[4], r, first), F = args[4].varies | 0;
    if (A === 0 && E === 0 && (B & C & F) !== 0) for (let i = 0, v = m[a], w = m[e]; i < n; i++) m[(d + i) | 0] = m[(c + i) | 0] + v * m[(b + i) | 0] + w * m[(f + i) | 0];
    else for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(c + (i & C)) | 0] + m[(a + (i & A)) | 0] * m[(b + (i & B)) | 0] + m[(e + (i & E)) | 0] * m[(f + (i & F)) | 0];
  }
  else if (op === OP.addProduct) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(c + (i & C)) | 0] + m[(a + (i & A)) | 0] * m[(b + (i & B)) | 0];
  else if (op === OP.subProduct) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(c + (i & C)) | 0] - m[(a + (i & A)) | 0] * m[(b + (i & B)) | 0];
  else if (op === OP.mul) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(a + (i & A)) | 0] * m[(b + (i & B)) | 0];
  else if (op === OP.add) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(a + (i & A)) | 0] + m[(b + (i & B)) | 0];
  else if (op === OP.sub) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(a + (i & A)) | 0] - m[(b + (i & B)) | 0];
  else if (op === OP.div) for (let i = 0; i < n; i++) m[(d + i) | 0] = m[(a + (i & A)) | 0] / m[(b + (i & B)) | 0];
  else if (op === OP.copy && A !== 0) m.copyWithin(d, a, a + n);
  else if (op === OP.copy) m.fill(m[a], d, d + n);
  else if (op === OP.neg) for (let i = 0; i < n; i++) m[d + i] = -m[a + (i & A)];
  else if (op === OP.abs) for (let i = 0; i < n; i++) m[(d + i) | 0] = Math.abs(m[(a + (i & A)) | 0]);
  else if (op === OP.sqrt) for (let i = 0; i < n; i++) m[d + i] = Math.sqrt(m[a + (i & A)]);
  else if (op === OP.select) for (let i = 0; i < n; i++) m[d + i] = m[a + (i & A)] !== 0 ? m[b + (i & B)] : m[c + (i & C)];
  else if (op === OP.lt) for (let i = 0; i < n; i++) m[d + i] = m[a + (i & A)] < m[b + (i & B)] ? 1 : 0;
  else if (op === OP.finite) for (let i = 0; i < n; i++) m[d + i] = m[a + (i & A)] * 0 === 0 ? 1 : 0;
  else if (op === OP.greater) for (let i = 0; i < n; i++) { const u = m[a + (i & A)], v = m[b + (i & B)]; m[d + i] = u < v ? v : u; }
  else if (op === OP.lesser) for (let i = 0; i < n; i++) { const u = m[a + (i & A)], v = m[b + (i & B)]; m[d + i] = v < u ? v : u; }
  else if (args.length === 1) for (let i = 0; i < n; i++) m[d + i] = FUNCTIONS[called](m[a + (i & A)]);
  else for (let i = 0; i < n; i++) m[d + i] = FUNCTIONS[called](m[a + (i & A)], m[b + (i & B)]);
}

/** Gives the place where the code goes on. */
export function runVectorLoop(
  { operations, folds, exit }: VectorLoop,
  m: Float64Array,
  r: Int32Array,
  from: number,
  to: number,
): number {
  for (let first = from; first < to; first += CHUNK) {
    const count = Math.min(CHUNK, to - first);
    for (let k = 0; k < operations.length; k++) runOperation(operations[k], m, r, first, count);
    for (let k = 0; k < folds.length; k++) {
      const { isSum, term, place } = folds[k];
      const [a, mask] = [addressOf(term, r, first), term.varies];
      let total = m[place];
      if (isSum) for (let i = 0; i < count; i++) total += m[a + (i & mask)];
      else for (let i = 0; i < count; i++) if (total < m[a + (i & mask)]) total = m[a + (i & mask)];
      m[place] = total;
    }
  }
  return exit;
}
