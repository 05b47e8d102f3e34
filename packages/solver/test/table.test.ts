import { describe, expect, test } from "vitest";
import { defineProblem, readTable, sweep } from "../src/index.ts";
import { matchColumns } from "../src/table/table.ts";

const read = async (source, options?) =>
  Object.fromEntries(Object.entries(await readTable(source, options)).map(([name, values]) => [name, [...values]]));
const refusal = (message, code = "invalid-input") =>
  expect.objectContaining({ name: "IvimError", code, message: expect.stringMatching(message) });

const CLEAN = "t,x\n0,-1.5\n0.5,1234.5\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("the same table", () => {
  test.each(
    Object.entries({
      "as text": CLEAN,
      "as a Blob": new Blob([CLEAN]),
      "as a File": new File([CLEAN], "data.csv"),
      "as an ArrayBuffer": new TextEncoder().encode(CLEAN).buffer,
      "as part of a buffer": Buffer.from(`9,9\n${CLEAN}9`).subarray(4, -1),
      "with a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
      "with a mark in its text": `\ufeff"t","x"\n0,-1.5\n0.5,1234.5`,
      "in UTF-16": utf16(`\ufeff${CLEAN}`),
      "in big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
      "in unmarked UTF-16": utf16(CLEAN),
      "in unmarked big-endian UTF-16": utf16(CLEAN).swap16(),
      "in Windows-1252": Buffer.from("t;x\n0;\x961,5\n0,5;1\xa0234,5", "latin1"),
      "with mixed line ends": "t,x\r0,-1.5\r\n0.5,1234.5\n\x1a",
      "with semicolons": "t;x\n0;-1,5\n0,5;1.234,5",
      "from a clipboard": "t\tx\r\n0\t−1,5\r\n0,5\t1\u202f234,5\r\n",
      "with a declared separator": "sep=:\nt:x\n0:-1.5\n0.5:1'234.5",
      "with quotes": 't,x\n"0", "-1.5"\n"0.5","1,234.5"',
      "with quoted decimal commas": 't,x\n0,"-1,5"\n"0,5","1234,5"',
      "with percentages and exponents": "t,x\n0%,-15E-1\n50 %,1.2345e+03",
      "in full-width digits": "t,x\n０,－１．５\n0.5,1234.5",
      "under a title": `Results\n${CLEAN}`,
      "under a title with commas": `Results of A, B, and C\n${CLEAN}`,
      "under a title as wide as it": `Results, final\n${CLEAN}`,
      "under notes with values": `Operator,Ada\nSubject,12\nDate,2024-03-01\n2024\n\n${CLEAN}`,
      "among comments": "# a, b\nt,x\n# c, d\n0,-1.5\n# e\n0.5,1234.5\n# end",
      "with its header as a comment": "# t,x\n0,-1.5\n0.5,1234.5",
      "with units": "t,x\nh,mg/L\n0,-1.5\n0.5,1234.5",
      "with units that are letters": "t,x\ns,m\n0,-1.5\n0.5,1234.5",
      "with dashes for units": "t,x\n-,-\n0,-1.5\n0.5,1234.5",
      "with empty rows and columns": ";;;;\n;Title;;;\n;t;;x;\n\n;0;;-1,5;\n;;;;\n;0,5;;1234,5;\n",
      "with trailing separators": "t,x\n0,-1.5,\n0.5,1234.5,,",
      "with row labels": ",t,x\n0,0,-1.5\n1,0.5,1234.5",
      "with ids and notes": 'id,t,x,note\n#1,0,-1.5,"a;\n""b"""\n#2,0.5,1234.5,',
      "in a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\``,
    }),
  )("%s", async (_, source) => {
    expect(await read(source)).toEqual({ t: [0, 0.5], x: [-1.5, 1234.5] });
  });
});

test.each([
  ["k\n0,5\n1,25", {}, { k: [0.5, 1.25] }],
  ["Rates\nk\n0.5", {}, { k: [0.5] }],
  ["Levels\nC (mg/L)\n0.5", {}, { "C (mg/L)": [0.5] }],
  ["a,b\n1.234,2", {}, { a: [1.234], b: [2] }],
  ["a;b\n1,234;0,5", {}, { a: [1.234], b: [0.5] }],
  ['a,b\n"1,234",0.5', {}, { a: [1234], b: [0.5] }],
  ["a;b\n1,234;2", { decimal: "," }, { a: [1.234], b: [2] }],
  ["a;b\n1,234;2", { decimal: "." }, { a: [1234], b: [2] }],
  ["a\n1.1%", {}, { a: [0.011] }],
  ["a,b\nNA,#N/A\n,-\nTRUE,-Inf\n2,3", {}, { a: [NaN, NaN, 1, 2], b: [NaN, NaN, -Infinity, 3] }],
  ["id,x\na,NA\nb,1", {}, { x: [NaN, 1] }],
  ["Na,Inf\n1,2", {}, { Na: [1], Inf: [2] }],
  ["x\nBLQ\n-999\n1", { missing: ["BLQ", "-999"] }, { x: [NaN, NaN, 1] }],
  ["t,1,2\n0,5,6", { headerRow: 1 }, { t: [0], 1: [5], 2: [6] }],
  ["Dose, mg\n0,5", { separator: ";" }, { "Dose, mg": [0.5] }],
  ["Id,x\n1,2\n1b,3", { ignore: ["id"] }, { x: [2, 3] }],
  ["a,b\n2024-03-01,2024/03/02\n2024-02-28,2024-02-28T13:00+01:00", {}, { a: [2, 0], b: [3, 0.5] }],
  ["a\n2024-03-01 06:00", { origin: "2024-02-01" }, { a: [29.25] }],
])("%j with %j", async (text, options, columns) => {
  expect(await read(text, options)).toEqual(columns);
});

test.each([
  ["a;b\n1;2\n\n1,234;2", /row 4 has "1,234" in column "a".*"\." } if it is 1234.*"," } if it is 1\.234/],
  ["a\tb\n1.234\t2", /row 2 .*ambiguous/],
  ['a,b\n"1,234",2', /row 2 .*ambiguous/],
  ['a,b\n1.234,"0,5"', /row 2 .*ambiguous/],
  ["a;b\n0.5;1\n0,5;2", /row 3 has "0,5".*decimal mark/],
  ["t,x\n0,1\n1,<0.05\n2,3", /row 3 has "<0.05" in column "x".*missing/],
  ["x\n#DIV/0!\n1\n2", /row 2 has "#DIV\/0!"/],
  ["x\nabout 0.5\n1\n2", /row 2 has "about 0.5"/],
  ["x\n1e999", /row 2 .*too large/],
  ["day\n2024-02-28\n2024-02-30", /row 3 .*among dates/],
  ["id,x\na,1\nb,2\nTotal,3", /row 4 starts with "Total"/],
  ["t,x\n0,1\n1\n", /row 3 has 1 cell, but the header, row 1, has 2/],
  ["t,x\n0,1\n1,2,5", /row 3 has 3 cells.*decimal comma/],
  ["t,x,\n0,1,2", /row 2 has "2" in column 3, which has no name/],
  ['t,x\n0,1\n1,"2\n2,3', /row 3 has a quote/],
  ["t,x,x\n0,1,2", /column 2 and column 3 "x"/],
  ["0,1\n1,2", /no header: row 1/],
  ["t x\n0 1", /separated by commas/],
  ["t,x\n", /no rows of data/],
  [" \n", /empty/],
  ["data/my doses.csv", /path.*readFile/],
  ["<!DOCTYPE html>\n<p>Not found", /HTML/],
  [Buffer.from("PK\x03\x04\x14\0\0\0\x08\0"), /xlsx.*as CSV/],
  [Buffer.from("d0cf11e0a1b11ae10000", "hex"), /xls.*as CSV/],
  [utf16(CLEAN).toString(), /bytes without decoding/],
  [Promise.resolve(CLEAN), /not Promise/],
])("%j is refused with its cause", async (source, message) => {
  await expect(readTable(source)).rejects.toEqual(refusal(message));
});

test.each([
  [{ decimals: "," }, /decimal/],
  [{ origin: "01/02/2024" }, /ISO date/],
  [{ ignore: ["y"] }, /has no "y"/],
  [{ headerRow: 9 }, /row is empty/],
])("the options %j are refused", async (options, message) => {
  await expect(readTable(CLEAN, options)).rejects.toEqual(refusal(message));
});

test.each([
  ["bytes", () => new Uint8Array(2 ** 25 + 1)],
  ["bytes", () => new Blob([new Uint8Array(2 ** 25 + 1)])],
  ["characters", () => "1".repeat(2 ** 25 + 1)],
  ["rows", () => "1\n".repeat(2 ** 20 + 1)],
  ["columns", () => "1,".repeat(2 ** 14)],
])("too many %s are refused", async (what, source) => {
  await expect(readTable(source())).rejects.toEqual(refusal(what, "limit"));
});

describe("names", () => {
  test("other spellings find a column, and are not keys", async () => {
    const table = await readTable("Time (h),Beta,T [K],S,s,u[1]\n1,2,3,4,5,6");
    expect(["t", "time", "beta", "T", "S", "s", "U[1]"].map((name) => table[name][0])).toEqual([1, 1, 2, 3, 4, 5, 6]);
    expect([table.u, "u" in table, "beta" in table]).toEqual([undefined, false, true]);
    expect(Object.keys(structuredClone(table))).toEqual(["Time (h)", "Beta", "T [K]", "S", "s", "u[1]"]);
  });

  test("a name that fits two columns is refused", async () => {
    const table = await readTable("C (mg/L),C (mM)\n1,2");
    expect(() => table.c).toThrow(refusal(/"C \(mg\/L\)" or "C \(mM\)"/));
  });

  test("names that objects and promises use are safe", async () => {
    const table = await readTable("__proto__,then,constructor\n1,2,3");
    expect(Object.keys(table)).toEqual(["__proto__", "then", "constructor"]);
    expect([table["__proto__"][0], table.then[0], table.CONSTRUCTOR[0]]).toEqual([1, 2, 3]);
    expect(await read("then,x\nrest,1")).toEqual({ x: [1] });
  });

  test("a column of text says why it has no numbers", async () => {
    const table = await readTable("Note,date,x\n,01/02/2024,1\nlate,02/02/2024,2");
    expect(() => table.note).toThrow(refusal(/column of text: row 3 has "late"/));
    expect(() => table.date).toThrow(refusal(/year first/));
  });

  test("a column serves one wanted name", async () => {
    const names = async (text, wanted) => matchColumns(await readTable(text), wanted).map(([name]) => name);
    expect(await names("Time,S,Other\n1,2,3", ["T", "t", "s", "S"])).toEqual(["t", "S", "Other"]);
    await expect(names("beta\n1", ["Beta", "BETA"])).rejects.toEqual(refusal(/"Beta" or "BETA"/));
  });
});

describe("as vary", () => {
  const growth = defineProblem({ equations: "y' = k", parameters: { k: 1 }, initial: { y: 0 }, span: [0, 1] });

  test("a table matches in any case, and a plain object only exactly", async () => {
    const vary = await readTable("Name,K (1/h),Y\nAda,2,10\nBo,3,20");
    const { final } = await sweep(growth, { vary, combine: "zip" });
    expect([...final[0]]).toEqual([expect.closeTo(12, 9), expect.closeTo(23, 9)]);
    await expect(sweep(growth, { vary: { K: [1] } })).rejects.toEqual(refusal(/no parameter or variable "K"/));
  });

  test.each([
    ["k,z\n1,2", /no parameter or variable "z"/],
    ["K,y\n2 mg,1", /column of text: row 2 has "2 mg"/],
  ])("%j is not passed over", async (text, message) => {
    await expect(sweep(growth, { vary: await readTable(text) })).rejects.toEqual(refusal(message));
  });
});
