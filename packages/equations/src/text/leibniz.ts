import { lazy } from "@ivim/core";
import { LIMITS } from "../limits.ts";
import { ALWAYS_T } from "./advice.ts";
import { isCloser, isOpener, type Token } from "./lexer.ts";
import { stemOf, withPrimes } from "./names.ts";
import { spanning, type Source } from "./source.ts";

/** These match tokens joined by spaces: dx/dt, d^2 x(t)/dt^2, d(x)/dt, d/dt x and so on. */
const patterns = lazy(() => {
  const order = String.raw`( \^ (?:\d+|[({] \d+ [)}]))?`;
  const name = String.raw`[^\s\d()[\]{}+*/^%<>=!?:,;&|√.-]\S*`;
  const operand = String.raw`(\( ${name} \)|${name})(?: \( t \))?`;
  return {
    quotient: new RegExp(String.raw`^d${order}(?: ?${operand})? / d ?(${name})${order}(?= )`),
    operand: new RegExp(`^ ${operand}`),
    call: new RegExp(String.raw`^\S+ \( (${name})(?: \( t \))?((?: , t)+)(?: , ([1-9]\d*))? \)`),
  };
});
const LONGEST_FORM = 24;

interface Derivative {
  readonly token: Token;
  readonly by: string;
  /** How many tokens it stands for. */
  readonly count: number;
}

const isDiff = ({ text }: Token): boolean => text === "diff" || text === "Derivative";

/** Reads diff(x, t), diff(x(t), t, t) or diff(x, t, 2), as computer algebra writes them. */
function readDiff(tokens: readonly Token[], at: number): Derivative | undefined {
  const ahead = tokens.slice(at, at + LONGEST_FORM).map(({ text }) => text);
  const match = patterns().call.exec(ahead.join(" "));
  if (!match) return undefined;
  const [whole, name, times, repeats = "1"] = match;
  const count = whole.split(" ").length;
  const text = withPrimes(name, Math.min(times.length / " , t".length - 1 + Number(repeats), LIMITS.order + 1));
  return { token: { kind: "name", text, ...spanning(tokens[at], tokens[at + count - 1]) }, by: "t", count };
}

/** The derivative that is written out from this token on, if there is one. */
export function readDerivative(tokens: readonly Token[], at: number): Derivative | undefined {
  if (isDiff(tokens[at]) && tokens[at + 1]?.text === "(") return readDiff(tokens, at);
  if (!tokens[at].text.startsWith("d") || /^[-+*=,;)]$/.test(tokens[at + 1]?.text ?? "")) return undefined;
  const ahead = tokens.slice(at, at + LONGEST_FORM).map(({ text }) => text);
  const bar = ahead.indexOf("/");
  if (bar < 0 || !ahead[bar + 1]?.startsWith("d")) return undefined;
  const joined = ahead.join(" ");
  const match = patterns().quotient.exec(joined);
  if (!match) return undefined;
  const [quotient, above, inside, by, below] = match;
  const [after, operand] = inside ? ["", inside] : (patterns().operand.exec(joined.slice(quotient.length)) ?? []);
  const [order, check] = [above, below].map((power = "1") => Number(power.replace(/\D/g, "")));
  if (!operand || order !== check || order < 1) return undefined;
  const count = (quotient + after).split(" ").length;
  const text = withPrimes(operand.replace(/[() ]/g, ""), Math.min(order, LIMITS.order + 1));
  return { token: { kind: "name", text, ...spanning(tokens[at], tokens[at + count - 1]) }, by, count };
}

/** The arguments of a function whose definition begins at this token. */
function argumentsAt(tokens: readonly Token[], at: number): Set<string> | undefined {
  if (tokens[at + 1]?.text !== "(") return undefined;
  const names = new Set<string>();
  for (let next = at + 2; tokens[next].kind === "name"; next += 2) {
    names.add(tokens[next].text);
    if (tokens[next + 1].text === ",") continue;
    return tokens[next + 1].text === ")" && tokens[next + 2].text === "=" ? names : undefined;
  }
  return undefined;
}

/** Rewrites `dx/dt` as the name `x'`. On a right side it stays a quotient if x is unknown, or `dx` and `dt` are known. */
export function foldLeibniz(source: Source, tokens: readonly Token[], isGiven: (name: string) => boolean): Token[] {
  const leftSides = new Map<number, Derivative>();
  const defined = new Set<string>();
  const ownDiffs = new Set<string>();
  const startsStatement = (at: number): boolean =>
    at === 0 || tokens[at - 1].text === ";" || tokens[at - 1].text === ",";
  tokens.forEach((token, at) => {
    if (!startsStatement(at)) return;
    const found = readDerivative(tokens, at);
    const follower = tokens[at + (found?.count ?? 1)]?.text;
    if (found && follower === "=") {
      if (found.by !== "t") throw source.fault(found.token, ALWAYS_T);
      leftSides.set(at, found);
    } else if (isDiff(token) && argumentsAt(tokens, at)) ownDiffs.add(token.text);
    if (follower === "=" || token.text.endsWith("'")) defined.add(stemOf((found?.token ?? token).text));
  });
  let hidden: ReadonlySet<string> | undefined;
  const isKnown = (name: string): boolean => defined.has(name) || isGiven(name) || hidden?.has(name) === true;

  const onRightSide = (at: number): Derivative | undefined => {
    const found = readDerivative(tokens, at);
    if (found?.by !== "t" || !isKnown(stemOf(found.token.text))) return undefined;
    const { text } = tokens[at];
    const isUsersOwn =
      isDiff(tokens[at]) && tokens[at + 1].text === "("
        ? ownDiffs.has(text) || isKnown(text)
        : isKnown("dt") && isKnown(text);
    return isUsersOwn ? undefined : found;
  };
  const folded: Token[] = [];
  for (let at = 0, depth = 0; at < tokens.length;) {
    if (depth === 0 && startsStatement(at)) hidden = leftSides.has(at) ? undefined : argumentsAt(tokens, at);
    depth += isOpener(tokens[at]) ? 1 : isCloser(tokens[at]) ? -1 : 0;
    const found = tokens[at].kind === "name" ? (leftSides.get(at) ?? onRightSide(at)) : undefined;
    folded.push(found?.token ?? tokens[at]);
    at += found?.count ?? 1;
  }
  return folded;
}
