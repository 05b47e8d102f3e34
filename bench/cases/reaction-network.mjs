// Stiff, sparse mass-action networks in the shape of signalling models, grown from a seed. Amounts are in nM and times in
// seconds. A ligand starts a cascade of binding, transport and phosphorylation, whose steps share a few hub proteins.

/** @import { TextSpec } from "ivim" */

/**
 * Species are indices. The net rate is `forward` times the reactants, less `backward` times the products.
 * @typedef {{ reactants: number[], products: number[], forward: number, backward: number }} Reaction
 */

/**
 * @typedef {object} Network
 * @property {number[]} initial The amount of each species.
 * @property {Reaction[]} reactions
 * @property {number[][]} totals For each protein, the species that hold it, once per copy. Their sum is conserved.
 */

const END = 1000;

/** A step of the cascade takes its input from this many of the latest active species, which keeps coupling local. */
const REACH = 16;

/**
 * Uniform numbers in [0, 1), from a counter and MurmurHash3's finaliser.
 * @param {number} seed
 */
function randomNumbers(seed) {
  let counter = seed;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A network under construction, and the elementary steps that add to it. */
class Chemistry {
  /** @type {number[]} */
  initial = [];
  /** @type {Reaction[]} */
  reactions = [];
  /** @type {number[][]} The proteins in each species, each known by its free form. */
  contents = [];

  /** @param {number} seed */
  constructor(seed) {
    this.random = randomNumbers(seed);
  }

  /** @type {<T>(list: T[]) => T} */
  pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }

  /**
   * Log-uniform, and rounded so that it does not depend on an engine's last digit.
   * @type {(least: number, most: number) => number}
   */
  between(least, most) {
    return Number((least * (most / least) ** this.random()).toPrecision(3));
  }

  /** @param {number} amount */
  protein(amount) {
    this.contents.push([this.initial.length]);
    return this.initial.push(amount) - 1;
  }

  /**
   * A new species with the proteins of `parts`, absent at the start.
   * @param {number[]} parts
   */
  formOf(...parts) {
    this.contents.push(parts.flatMap((part) => this.contents[part]));
    return this.initial.push(0) - 1;
  }

  /** @type {(reactants: number[], products: number[], forward: number, backward?: number) => void} */
  react(reactants, products, forward, backward = 0) {
    this.reactions.push({ reactants, products, forward, backward });
  }

  /** @type {(a: number, b: number, complex?: number) => number} */
  bind(a, b, complex = this.formOf(a, b)) {
    const forward = this.between(1e-4, 1);
    const backward = Number((forward * this.between(10, 1000)).toPrecision(3));
    this.react([a, b], [complex], forward, backward);
    return complex;
  }

  /** @param {number} species */
  transport(species) {
    const moved = this.formOf(species);
    this.react([species], [moved], this.between(1e-3, 1), this.between(1e-4, 0.1));
    return moved;
  }

  /** @type {(enzyme: number, substrate: number, product: number, turnover: number) => void} */
  catalyse(enzyme, substrate, product, turnover) {
    this.react([this.bind(enzyme, substrate)], [enzyme, product], turnover);
  }
}

/**
 * A network of exactly `size` species, at least 8. The same size and seed always give the same network.
 * @param {{ size: number, seed?: number }} options
 * @returns {Network}
 */
export function reactionNetwork({ size, seed = 1 }) {
  if (!Number.isInteger(size) || size < 8) throw new RangeError("A network's size must be an integer of at least 8.");
  const cell = new Chemistry(seed);
  const hubs = () => Array.from({ length: 2 + Math.floor(size / 200) }, () => cell.protein(cell.between(100, 1000)));
  const [adaptors, phosphatases] = [hubs(), hubs()];
  const active = [cell.bind(cell.protein(500), cell.protein(200))];
  /** @type {{ off: number, on: number }[]} */
  const switches = [];
  const upstream = () => cell.pick(active.slice(-REACH));

  function phosphorylation() {
    const off = cell.protein(cell.between(10, 1000));
    const on = cell.formOf(off);
    cell.catalyse(upstream(), off, on, cell.between(0.3, 30));
    cell.catalyse(cell.pick(phosphatases), on, off, cell.between(0.003, 0.3));
    cell.react([off], [on], cell.between(1e-5, 1e-3), cell.between(1e-4, 1e-2));
    switches.push({ off, on });
    active.push(on);
  }

  /** Two adaptors bind in either order and displace each other, which closes loops. */
  function assembly() {
    const scaffold = upstream();
    const first = cell.pick(adaptors);
    const second = cell.pick(adaptors.filter((adaptor) => adaptor !== first));
    const withFirst = cell.bind(scaffold, first);
    const whole = cell.bind(withFirst, second);
    const withSecond = cell.bind(scaffold, second);
    cell.bind(withSecond, first, whole);
    cell.react([withFirst, second], [withSecond, first], cell.between(1e-5, 1e-2), cell.between(1e-5, 1e-2));
    active.push(whole);
  }

  function feedback() {
    const enzyme = upstream();
    const targets = switches.slice(-REACH).filter(({ on }) => on !== enzyme);
    if (targets.length === 0) return;
    const { off, on } = cell.pick(targets);
    cell.catalyse(enzyme, on, off, cell.between(0.01, 1));
  }

  /** Weak catalysis with no complex. One in ten reaches anywhere in the cascade, which makes an LU fill in. */
  function crosstalk() {
    if (switches.length === 0) return;
    const enzyme = upstream();
    const { off, on } = cell.pick(cell.random() < 0.1 ? switches : switches.slice(-REACH));
    const [from, to] = cell.random() < 0.5 ? [off, on] : [on, off];
    if (enzyme !== on) cell.react([enzyme, from], [enzyme, to], cell.between(1e-5, 1e-2));
  }

  const motifs = [
    { species: 4, weight: 3, add: phosphorylation },
    { species: 3, weight: 2, add: assembly },
    { species: 1, weight: 2, add: feedback },
    { species: 0, weight: 6, add: crosstalk },
    { species: 1, weight: 1, add: () => active.push(cell.bind(upstream(), cell.pick(adaptors))) },
    { species: 1, weight: 1, add: () => active.push(cell.transport(upstream())) },
  ].flatMap((motif) => Array.from({ length: motif.weight }, () => motif));
  while (cell.initial.length < size)
    cell.pick(motifs.filter(({ species }) => cell.initial.length + species <= size)).add();

  const { initial, reactions, contents } = cell;
  const totals = [...new Set(contents.flat())].map((protein) =>
    contents.flatMap((held, species) => held.filter((part) => part === protein).map(() => species)),
  );
  return { initial, reactions, totals };
}

/**
 * The species that only one side of a reaction has.
 * @type {(side: number[], otherSide: number[]) => number[]}
 */
export const withoutCatalysts = (side, otherSide) => side.filter((species) => !otherSide.includes(species));

/**
 * Mass action as expressions: the net rate of each reaction `v0`, `v1`, …, and of each species in terms of those. Species
 * are `y0`, `y1`, …, and rate constants `kf0`, `kb0`, ….
 * @param {Network} network
 */
export function rateLaws({ initial, reactions }) {
  /** @type {Record<string, number>} */
  const parameters = {};
  /** @type {Record<string, string>} */
  const fluxes = {};
  const sums = initial.map(() => "");
  /** @type {(constant: string, species: number[]) => string} */
  const product = (constant, species) => [constant, ...species.map((k) => `y${k}`)].join("*");
  for (const [r, { reactants, products, forward, backward }] of reactions.entries()) {
    Object.assign(parameters, { [`kf${r}`]: forward }, backward > 0 && { [`kb${r}`]: backward });
    fluxes[`v${r}`] = product(`kf${r}`, reactants) + (backward > 0 ? ` - ${product(`kb${r}`, products)}` : "");
    for (const species of withoutCatalysts(reactants, products)) sums[species] += ` - v${r}`;
    for (const species of withoutCatalysts(products, reactants)) sums[species] += ` + v${r}`;
  }
  return { parameters, fluxes, rates: sums.map((sum) => sum.replace(/^ \+ /, "").replace(/^ - /, "-") || "0") };
}

/**
 * The network as equation text, for `defineProblem`.
 * @param {Network} network
 * @returns {TextSpec}
 */
export function networkProblem(network) {
  const { parameters, fluxes, rates } = rateLaws(network);
  const helpers = Object.entries(fluxes).map(([name, flux]) => `${name} = ${flux}`);
  return {
    equations: [...helpers, ...rates.map((rate, k) => `y${k}' = ${rate}`)].join("\n"),
    initial: Object.fromEntries(network.initial.map((amount, k) => [`y${k}`, amount])),
    parameters,
    span: [0, END],
  };
}
