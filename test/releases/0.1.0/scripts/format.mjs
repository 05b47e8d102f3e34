// Numbers and tables as `npm start` and the benchmark print them.

/** Three significant digits, or a dash where nothing was measured. */
export const rounded = (value) =>
  Number.isFinite(value) ? Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 }) : "–";

export function duration(seconds) {
  if (!Number.isFinite(seconds)) return "–";
  if (seconds < 1e-3) return `${rounded(seconds * 1e6)} µs`;
  return seconds < 1 ? `${rounded(seconds * 1e3)} ms` : `${rounded(seconds)} s`;
}

/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(header, rows) {
  const widths = header.map((_, k) => Math.max(3, ...[header, ...rows].map((row) => String(row[k]).length)));
  const line = (cells) => `| ${cells.map((cell, k) => String(cell).padEnd(widths[k])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** An adapter's description, with a warning if a CPU is imitating a GPU. */
export const adapterLabel = (description) =>
  /swiftshader|llvmpipe|lavapipe|software|basic render/i.test(description)
    ? `${description} (a software adapter: its times say nothing about a real GPU)`
    : description;
