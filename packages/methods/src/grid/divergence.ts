/** A term must top the earlier ones by more than rounding and discretisation to count as growth. */
const MARGIN = 1.01;

/** How many of the last terms speak for the tail of a series. One alone may happen to vanish. */
export const tailLength = (terms: number): number => Math.max(3, Math.floor(terms / 3));

/**
 * Whether a series diverges, as far as the sizes of its terms can tell. Those of a convergent series can vanish, swing
 * and grow for a while, so this asks for growth that is repeated and that lasts into the tail.
 */
export function diverges(sizes: readonly number[], negligible: number): boolean {
  const tail = tailLength(sizes.length);
  if (Math.max(...sizes.slice(-tail)) <= negligible) return false;

  const records = sizes.flatMap((size, k) => (size > MARGIN * Math.max(negligible, ...sizes.slice(0, k)) ? [k] : []));
  if (records.length > 3 && records[records.length - 1] >= sizes.length - tail) return true;

  // Terms can also fall at first, and then climb steadily without yet passing the first.
  const width = Math.max(3, Math.floor(sizes.length / 6));
  if (sizes.length < 4 * width) return false;
  const [last, middle, first] = [1, 2, 3].map((back) => Math.max(...sizes.slice(-back * width).slice(0, width)));
  return last > MARGIN * middle && middle > MARGIN * first;
}
