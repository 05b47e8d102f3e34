import { DOUBLE_PRIMES, SINGLE_PRIMES } from "./names.ts";

export const DECIMAL_COMMA = "Write decimals with a point, as in 2.5, not with a comma.";
export const NO_ARRAYS = "Equation text has no arrays. Give each variable a name of its own, such as y0 or y_1.";
export const NO_INDEXING =
  "Equation text has no arrays. Give each variable a name and an equation: dydt(1) = y(2) becomes y1' = y2.";
export const ALWAYS_T = "The independent variable is always t. Write dy/dt, and t on the right too.";
export const EQUATION_FORMS = "Write x' = …, x'' = …, dx/dt = …, D^0.5 x = … or, for a helper, name = ….";

const STRAYS: readonly (readonly [characters: string, advice: string])[] = [
  ["\\$", "LaTeX is not read. Write plain text, such as x' = -a*sin(x)/2."],
  ["|", 'Write abs(x) for an absolute value, and || for "or".'],
  ["&", 'Write && for "and".'],
  [SINGLE_PRIMES + DOUBLE_PRIMES, "A prime goes straight after a variable's name, as in u' or u'(t)."],
  ["∂", "Write dx/dt. For a partial differential equation, write one equation per grid point."],
  ["∫∑Σ", "Write a sum out, and give an integral an equation of its own."],
  ["∇", "Write a derivative in space as differences, with one equation per grid point."],
  ["~", 'Write "=" in an equation, and ! for "not".'],
  ["°", "Angles are in radians: multiply degrees by pi/180."],
  ["\0\ufffd", "The text seems to have been read in the wrong encoding."],
];

/** What to say about a character that has no meaning in equation text. */
export function strayCharacter(character: string, before?: string): string {
  if (before === "]" && SINGLE_PRIMES.includes(character)) return NO_ARRAYS;
  const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
  const shown = /[!-~]/.test(character) ? `"${character}"` : `${JSON.stringify(character)} (U+${code})`;
  const advice = STRAYS.find(([characters]) => characters.includes(character))?.[1];
  return `Unexpected ${shown}. ${advice ?? "Remove it, or start a comment with #."}`;
}
