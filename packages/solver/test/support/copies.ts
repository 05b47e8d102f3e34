import { defineProblem } from "ivim";

export const listOf = (count, entry) => Array.from({ length: count }, (_, index) => entry(index));

/**
 * Uncoupled copies of a small system, in which `#` stands for the number of the copy. Their errors have the same mean
 * square as the system's own, so they need the same steps.
 */
export function copiesOf({ equations, initial, ...rest }, count) {
  const numbered = (text, copy) => text.replaceAll("#", copy);
  const inAll = (text) => listOf(count, (copy) => numbered(text, copy)).join("\n");
  const values = listOf(count, (copy) => Object.entries(initial).map(([name, value]) => [numbered(name, copy), value]));
  return defineProblem({
    ...rest,
    equations: inAll(equations),
    initial: Object.fromEntries(values.flat()),
    events: rest.events?.map((event) => ({
      ...event,
      when: numbered(event.when, count - 1),
      then: event.then && inAll(event.then),
    })),
  });
}

/** Diffusion round a ring, from one wave on a level of 1, as text and as a function. */
export function ring(size, { rate = size ** 2, span = [0, 0.05] } = {}) {
  const sparsity = listOf(size, (i) => [(i + 1) % size, i, (i + size - 1) % size]);
  const decay = 4 * rate * Math.sin(Math.PI / size) ** 2;
  const at = (t) => listOf(size, (i) => 1 + Math.exp(-decay * (t - span[0])) * Math.sin((2 * Math.PI * i) / size + 1));
  const shared = { parameters: { rate }, span };
  return {
    at,
    decay,
    sparsity,
    text: {
      ...shared,
      equations: sparsity.map(([right, i, left]) => `u${i}' = rate*(u${left} - 2*u${i} + u${right})`),
      initial: Object.fromEntries(at(span[0]).map((value, i) => [`u${i}`, value])),
    },
    plain: {
      ...shared,
      rhs(_t, y, dy, p) {
        for (let i = 0; i < size; i++) dy[i] = p.rate * (y[(i + size - 1) % size] - 2 * y[i] + y[(i + 1) % size]);
      },
      initial: at(span[0]),
    },
  };
}
