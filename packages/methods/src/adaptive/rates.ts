import { abs, add, lt, mul, or, remember, sqrt, square, sub } from "@ivim/core";
import type { Expr, LoopBuilder, Position, Sparsity, VectorParts } from "@ivim/core";
import { eachEntry } from "@ivim/linear";

// How fast a linearised problem can change, from the diagonal of its Jacobian and the pairs that feed back on each
// other. Neither depends on how the variables are scaled.

/** An entry of h times the Jacobian. */
type Entry = (entry: Position) => Expr;

/** Lists side by side: the variable and its entry; and the two variables and their two entries. */
interface Feedbacks {
  readonly own: readonly Int32Array[];
  readonly mutual: readonly Int32Array[];
}

const known = new WeakMap<Sparsity, Feedbacks>();

function feedbacksOf(sparsity: Sparsity): Feedbacks {
  const { starts, rows } = sparsity.columns();
  const [own, mutual] = [2, 4].map((count) => Array.from({ length: count }, (): number[] => []));
  // Columns are visited in order, so the place of an entry's mirror image in its own column only moves down.
  const mirrors = starts.slice();
  eachEntry(sparsity, (i, j, entry) => {
    while (mirrors[i] < starts[i + 1] && rows[mirrors[i]] < j) mirrors[i]++;
    if (i === j) [i, entry].forEach((value, list) => own[list].push(value));
    else if (i > j && mirrors[i] < starts[i + 1] && rows[mirrors[i]] === j)
      [i, j, entry, mirrors[i]].forEach((value, list) => mutual[list].push(value));
  });
  return { own: own.map((list) => Int32Array.from(list)), mutual: mutual.map((list) => Int32Array.from(list)) };
}

function eachFeedback(
  k: LoopBuilder,
  sparsity: Sparsity,
  kind: keyof Feedbacks,
  body: (positions: Position[]) => void,
): void {
  const lists = remember(known, sparsity, () => feedbacksOf(sparsity))[kind];
  const tables = lists.map(k.indices);
  k.range(0, lists[0].length, (item) => body(tables.map((table) => table.at(item))));
}

/** The largest diagonal entry of |hJ|², which is near the square of h times the fastest rate. */
export function fastestRateSquared(k: LoopBuilder, sparsity: Sparsity, entry: Entry): Expr {
  const totals = k.workRow(sparsity.size);
  k.each(0, sparsity.size, (i) => totals.set(i, 0));
  eachFeedback(k, sparsity, "own", ([i, own]) => totals.set(i, square(entry(own))));
  eachFeedback(k, sparsity, "mutual", ([i, j, there, back]) => {
    const product = abs(mul(entry(there), entry(back)));
    for (const variable of [i, j]) totals.set(variable, add(totals.get(variable), product));
  });
  return k.fold(["greater"], 0, sparsity.size, (i) => [totals.get(i)])[0];
}

/**
 * Whether a variable, or a pair of them, grows too fast for the window: the iteration then settles on a false, decaying
 * solution. The error estimate would show that, but a window in an initial layer is excused from it.
 */
export function runsAway(k: LoopBuilder, sparsity: Sparsity, entry: Entry, [re, im]: VectorParts): Expr {
  const [margins, found] = [k.workRow(sparsity.size), k.cell(0)];
  k.each(0, sparsity.size, (i) => margins.set(i, sqrt(add(square(re.entry(i)), square(im.entry(i))))));
  eachFeedback(k, sparsity, "own", ([i, own]) => {
    margins.set(i, sub(margins.get(i), entry(own)));
    found.set(or(found.get(), lt(margins.get(i), 0)));
  });
  eachFeedback(k, sparsity, "mutual", ([i, j, there, back]) =>
    found.set(or(found.get(), lt(mul(1.001, mul(margins.get(i), margins.get(j))), mul(entry(there), entry(back))))),
  );
  return found.get();
}
