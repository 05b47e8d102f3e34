/** @type {<C extends { name: string }>(cases: C[], name: string) => C} */
export function caseNamed(cases, name) {
  const found = cases.find((item) => item.name === name);
  if (!found) throw new Error(`There is no case "${name}".`);
  return found;
}
