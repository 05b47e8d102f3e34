import type { IvimError } from "@ivim/core";
import { DECIMAL_COMMA } from "./advice.ts";
import { withoutComments, type Lexicon } from "./comments.ts";
import { foldLeibniz } from "./leibniz.ts";
import { isOpener, type Token } from "./lexer.ts";
import { spanning, type Source } from "./source.ts";

const CLOSER: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Operators in other languages. */
export const WORD_OPERATORS = ["and", "or", "if", "else", "then", "mod"];

export const isBoundary = ({ kind }: Token): boolean => kind === "separator" || kind === "end";

/** A place in the tokens of a text. It also explains a token that does not belong there. */
export class Cursor {
  readonly source: Source;
  readonly #tokens: readonly Token[];
  #at = 0;

  constructor(source: Source, lexicon: Lexicon) {
    this.source = source;
    this.#tokens = foldLeibniz(source, withoutComments(source, lexicon), lexicon.isGiven);
  }

  /** The next token, or one near it: −1 is the one just taken. */
  peek(offset = 0): Token {
    return this.#tokens[this.#at + offset] ?? this.#tokens[this.#tokens.length - 1];
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.#at++;
    return token;
  }

  /** Takes the next tokens if they are spelt so. */
  accept(...texts: string[]): boolean {
    for (let k = 0; k < texts.length; k++) if (this.peek(k).text !== texts[k]) return false;
    this.#at += texts.length;
    return true;
  }

  skipSeparators(): void {
    while (this.peek().kind === "separator") this.take();
  }

  /** Whether the next token is a comma between two digits. */
  atDecimalComma(): boolean {
    const { start, text } = this.peek();
    return text === "," && /^\d,\d$/.test(this.source.text.slice(start - 1, start + 2));
  }

  /** Takes the bracket that matches `opener`. */
  close(opener: Token): void {
    const closer = CLOSER[opener.text];
    if (this.accept(closer)) return;
    const next = this.peek();
    const startsLine = this.source.crossesLines({ start: this.peek(-1).end, end: next.start });
    const isLeftOpen =
      isBoundary(next) || startsLine || (next.text === "=" && this.source.crossesLines(spanning(opener, next)));
    throw isLeftOpen ? this.source.fault(opener, `This "${opener.text}" has no "${closer}".`) : this.unexpected(closer);
  }

  /** The value just taken, for a message. A superscript comes with its base. */
  #lastValue(): string {
    const spell = (token: Token): string =>
      /^[)\]}]$/.test(this.source.spelling(token)) ? "(…)" : this.source.spelling(token);
    let back = 1;
    while (back < this.#at && this.peek(-back - 1).start === this.peek(-1).start) back++;
    return (this.peek(-back).text === "^" && back < this.#at ? spell(this.peek(-back - 1)) : "") + spell(this.peek(-1));
  }

  /** The fault of a token that follows a whole value, but is no operator. */
  unexpected(wanted?: string): IvimError {
    const [last, next] = [this.peek(-1), this.peek()];
    const fault = (message: string): IvimError => this.source.fault(next, message);
    const found = this.source.spelling(next);
    if (this.atDecimalComma()) return fault(DECIMAL_COMMA);
    if (next.text === "!") return fault("For a factorial, write gamma(n + 1).");
    if (next.text === "=") return fault('Unexpected "=". Put each equation on its own line, and compare with "==".');
    if (last.text === "not") return this.source.fault(last, '"not" is no operator. Write !(condition).');
    if (WORD_OPERATORS.includes(next.text)) {
      return fault(`"${next.text}" is no operator. Write a && b, a || b, condition ? a : b or a % b.`);
    }
    if (next.kind === "name" || next.kind === "number" || next.text === "√" || isOpener(next)) {
      if (last.kind === "number" && /^[\d._]/.test(next.text)) {
        return fault("A number has one point at the most, and no spaces or underscores.");
      }
      const left = this.#lastValue();
      const right = isOpener(next) && found === next.text ? "(…)" : found;
      const call = last.kind === "name" && next.kind !== "symbol" ? `, or ${left}(${right}) for a function` : "";
      return fault(`An operator is missing. Write ${left}*${right} for a product${call}.`);
    }
    if (wanted) return fault(`Expected "${wanted}"${isBoundary(next) ? "" : `, not "${found}"`}.`);
    return fault(")]}".includes(next.text) ? `This "${found}" closes nothing.` : `Unexpected "${found}".`);
  }
}
