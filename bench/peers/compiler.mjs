// The C++ compiler of the native peers.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cachedFolder } from "../../scripts/hosts/packed.mjs";

export const COMPILER = process.env.CXX ?? "g++";
const FLAGS = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG"];

/** @param {string} name */
export const peerFile = (name) => fileURLToPath(new URL(name, import.meta.url));

/**
 * Names a build in the cache. The processor counts, since builds use all of its instructions.
 * @param {string[]} inputs
 */
export const buildKey = (inputs) =>
  createHash("sha256")
    .update([cpus()[0]?.model, ...inputs].join())
    .digest("hex")
    .slice(0, 16);

/** @param {string} header */
export const hasHeader = (header) =>
  spawnSync(COMPILER, ["-E", "-x", "c++", "-"], { input: `#include <${header}>` }).status === 0;

/**
 * The path of a peer's program, compiled once for a case.
 * @param {string} file The peer's source.
 * @param {{ name: string, header: string, flags?: string[] }} build The case, its `case.hpp`, and any libraries.
 */
export function compiled(file, { name, header, flags = [] }) {
  const sources = [file, "ladder.hpp"].map((source) => readFileSync(peerFile(source), "utf8"));
  const folder = cachedFolder(`peer-${buildKey([header, COMPILER, ...FLAGS, ...flags, ...sources])}`, (draft) => {
    console.log(`Compiling ${file} for ${name}, once.`);
    writeFileSync(join(draft, "case.hpp"), header);
    execFileSync(COMPILER, [...FLAGS, "-I", draft, peerFile(file), "-o", join(draft, "peer"), ...flags]);
  });
  return join(folder, "peer");
}
