// The values of many runs at one time, in bounded memory. Neighbours are merged into centroids, as in Dunning's t-digest.

/** So many values are sorted at once. The blocks follow the count alone, so chunks make no difference. */
const BLOCK = 4096;
/** A centroid holds at most this share of all values; and in the tails, this share of those beyond it. */
export const MOST_SHARE = { ofAll: 1 / 1500, ofTail: 1 / 20 };
/** A bucket with more values than this is not sorted by insertion. */
const CROWDED = 24;

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The sum of the squared distances from the mean. */
  readonly scatter: number;
}

/** Values, as plain data. */
export interface Digest extends Moments {
  /** Ascending. The least and the greatest value stand alone. */
  readonly centres: Float64Array;
  readonly weights: Float64Array;
}

export const NO_VALUES: Digest = {
  count: 0,
  mean: NaN,
  scatter: 0,
  centres: new Float64Array(),
  weights: new Float64Array(),
};

/** Scratch space, for work that is done at once. */
export class Workbench {
  readonly sorted = new Float64Array(BLOCK);
  readonly ones = new Float64Array(BLOCK).fill(1);
  readonly starts = new Int32Array(BLOCK + 2);
  centres = new Float64Array();
  weights = new Float64Array();
}

/** By buckets, which is several times quicker than the built-in sort. */
function sortedOn({ sorted, starts }: Workbench, values: Float64Array): Float64Array {
  const count = values.length;
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < count; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  const scale = (count - 1) / (high - low);
  if (!(scale > 0 && scale < Infinity)) return values.sort();
  starts.fill(0);
  for (let k = 0; k < count; k++) starts[(((values[k] - low) * scale) | 0) + 2]++;
  for (let bucket = 2; bucket <= count + 1; bucket++) starts[bucket] += starts[bucket - 1];
  for (let k = 0; k < count; k++) sorted[starts[(((values[k] - low) * scale) | 0) + 1]++] = values[k];
  for (let bucket = 0; bucket < count; bucket++)
    if (starts[bucket + 1] - starts[bucket] > CROWDED) sorted.subarray(starts[bucket], starts[bucket + 1]).sort();
  for (let k = 1; k < count; k++) {
    const value = sorted[k];
    let place = k;
    for (; place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
    sorted[place] = value;
  }
  return sorted.subarray(0, count);
}

export function pooled(a: Moments, b: Moments): Moments {
  const [count, gap] = [a.count + b.count, a.count > 0 && b.count > 0 ? b.mean - a.mean : 0];
  return {
    count,
    mean: a.count > 0 ? a.mean + (gap * b.count) / count : b.mean,
    scatter: a.scatter + b.scatter + (gap && (gap * gap * a.count * b.count) / count),
  };
}

export function merged(a: Digest, b: Digest, bench = new Workbench()): Digest {
  const [count, length] = [a.count + b.count, a.centres.length + b.centres.length];
  if (bench.centres.length < length)
    [bench.centres, bench.weights] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  const [{ centres, weights }, most] = [bench, MOST_SHARE.ofAll * count];
  let last = -1;
  for (let i = 0, j = 0, before = 0, room = 0; i + j < length;) {
    const isFirst = j === b.centres.length || (i < a.centres.length && a.centres[i] <= b.centres[j]);
    const centre = isFirst ? a.centres[i] : b.centres[j];
    const weight = isFirst ? a.weights[i++] : b.weights[j++];
    if (weight <= room) {
      weights[last] += weight;
      centres[last] += ((centre - centres[last]) * weight) / weights[last];
    } else {
      centres[++last] = centre;
      weights[last] = weight;
      room = Math.min(most, MOST_SHARE.ofTail * Math.min(before, count - before));
    }
    room -= weight;
    before += weight;
  }
  return { ...pooled(a, b), centres: centres.slice(0, last + 1), weights: weights.slice(0, last + 1) };
}

/** By linear interpolation between ranks, as NumPy and R do. */
export function quantileOf({ count, centres, weights }: Digest, level: number): number {
  const wanted = level * (count - 1);
  for (let k = 0, rank = (weights[0] - 1) / 2; k + 1 < centres.length; k++) {
    const stride = (weights[k] + weights[k + 1]) / 2;
    if (wanted < rank + stride) return centres[k] + ((centres[k + 1] - centres[k]) * (wanted - rank)) / stride;
    rank += stride;
  }
  return centres[centres.length - 1] ?? NaN;
}

/** Takes values in one by one, and passes over those that are not finite. */
export class Digester {
  readonly #bench: Workbench;
  #block = new Float64Array(16);
  #waiting = 0;
  #digest = NO_VALUES;

  constructor(bench: Workbench) {
    this.#bench = bench;
  }

  /** Every `stride`th value, from `first` on. */
  add(values: ArrayLike<number>, first: number, stride: number): void {
    for (let k = first; k < values.length; k += stride) {
      if (!Number.isFinite(values[k])) continue;
      if (this.#waiting === this.#block.length) this.#makeRoom();
      this.#block[this.#waiting++] = values[k];
    }
  }

  digest(): Digest {
    const [bench, count] = [this.#bench, this.#waiting];
    if (count === 0) return this.#digest;
    const centres = sortedOn(bench, this.#block.subarray(0, count));
    const middle = centres[count >> 1];
    let total = 0;
    for (let k = 0; k < count; k++) total += centres[k] - middle;
    const mean = middle + total / count;
    let scatter = 0;
    for (let k = 0; k < count; k++) scatter += (centres[k] - mean) ** 2;
    return merged(this.#digest, { count, mean, scatter, centres, weights: bench.ones }, bench);
  }

  #makeRoom(): void {
    if (this.#waiting === BLOCK) [this.#digest, this.#waiting] = [this.digest(), 0];
    else {
      const longer = new Float64Array(4 * this.#waiting);
      longer.set(this.#block);
      this.#block = longer;
    }
  }
}
