import { quoted, tableFault } from "./faults.ts";
import { checkRowCount, checkSize } from "./limits.ts";

const HOW_TO_LOAD =
  "Give the file's contents, as in readTable(await readFile(path)) or readTable(await (await fetch(url)).blob()).";
const MARKDOWN_FENCE = /^```\w*$/gm;
const ZIP_START = "PK\x03\x04";
const PATH = /\.(csv|tsv|tab|txt|dat|xls[xmb]?|ods)$|^(\.{0,2}\/|~\/|[a-z]:\\|\w+:\/\/)/i;

/** The text of a table, with "\n" ending its lines. */
export async function textOf(source: unknown): Promise<string> {
  const raw = typeof source === "string" ? checkedString(source) : decode(await bytesOf(source));
  checkFormat(raw);
  // Joining files leaves byte-order marks inside, and DOS programs end a file with Ctrl-Z.
  const text = raw.replaceAll("\ufeff", "").replaceAll("\x1a", "").replace(/\r\n?/g, "\n");
  checkRowCount(text);
  return text.replace(MARKDOWN_FENCE, "");
}

function checkedString(text: string): string {
  checkSize(text.length, "characters");
  if (!/[\r\n]/.test(text.trim()) && PATH.test(text.trim()))
    throw tableFault(`${quoted(text)} looks like a path or an address. ${HOW_TO_LOAD}`);
  return text;
}

async function bytesOf(source: unknown): Promise<Uint8Array> {
  // Not instanceof, which fails for what comes from another frame.
  const kind = Object.prototype.toString.call(source).slice(8, -1);
  if (kind === "Blob" || kind === "File") {
    checkSize((source as Blob).size, "bytes");
    return new Uint8Array(await (source as Blob).arrayBuffer());
  }
  if (kind !== "Uint8Array" && kind !== "ArrayBuffer")
    throw tableFault(`it takes text, bytes or a Blob, not ${kind}. ${HOW_TO_LOAD}`);
  checkSize((source as ArrayBuffer).byteLength, "bytes");
  return new Uint8Array(source as ArrayBuffer);
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // An archive has zero bytes too.
  if (String.fromCharCode(...bytes.subarray(0, 4)) === ZIP_START) return undefined;
  // In UTF-16, each digit and separator has a zero byte, always on the same side.
  const start = bytes.subarray(0, 4096);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, k) => byte === 0 && k % 2 === side).length);
  if (Math.abs(even - odd) > start.length / 8) return odd > even ? "utf-16le" : "utf-16be";
  return undefined;
}

function decode(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Unless they stream, some versions of Node decode this as Latin-1, which lacks dashes and the euro.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

function checkFormat(text: string): void {
  if (text.startsWith(ZIP_START) || text.startsWith("ÐÏ\x11à"))
    throw tableFault(
      "this is a workbook (.xlsx, .xls, .ods) or a zip archive. Save the sheet as CSV, or copy its cells and give that text.",
    );
  if (text.includes("\0"))
    throw tableFault(
      "this is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV, and give the file's bytes without decoding them.",
    );
  if (/^\s*(<[!?]|<html|<table|(\[\s*)?\{\s*"|\[\s*\[)/i.test(text))
    throw tableFault("this is HTML, XML or JSON. Save the table as CSV, or check the address that it came from.");
}
