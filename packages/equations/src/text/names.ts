export const SINGLE_PRIMES = "'′’‘´ʹʼ";
export const DOUBLE_PRIMES = '"″”“ʺ';

/** The one spelling of a name that the parser uses: `x₁`, `𝑥1` and `x1` are the same, as are `u″`, `ü` and `u''`. */
export function canonicalName(name: string): string {
  if (/^[\w']*$/.test(name)) return name;
  const primed = Array.from(name, (c) => (SINGLE_PRIMES.includes(c) ? "'" : DOUBLE_PRIMES.includes(c) ? "''" : c));
  return (
    primed
      .join("")
      .normalize("NFKD")
      .replace(/\p{Cf}/gu, "")
      .replaceAll("′", "'")
      .replaceAll("∆", "Δ")
      // Only on a lone letter, with perhaps an index, are dots Newton's: "über" is just a word.
      .replace(/^(\p{L})([\u0307\u0308])(\d*|_\w+)(?='*$)/u, (_, letter: string, dots: string, index: string) =>
        withPrimes(letter + index, dots === "\u0307" ? 1 : 2),
      )
      .normalize("NFC")
  );
}

export const withPrimes = (name: string, count: number): string => name + "'".repeat(count);

/** A canonical name without its primes. */
export const stemOf = (name: string): string => (name.includes("'") ? name.slice(0, name.indexOf("'")) : name);

/** Whether text can use this as a name with no primes. */
export const isPlainName = (name: string): boolean => /^[\p{L}_][\p{L}\p{M}\w]*$/u.test(canonicalName(name));
