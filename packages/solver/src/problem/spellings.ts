import { canonicalName } from "@ivim/equations";
import { refusal } from "./schema.ts";

/** The user's spelling of each name, by the parser's. Refuses two that are the same to the parser. */
export function spellings(names: readonly string[], where: string, refuse = refusal): Map<string, string> {
  const spelt = new Map<string, string>();
  for (const name of names) {
    const earlier = spelt.get(canonicalName(name));
    if (earlier !== undefined) {
      const also = earlier === name ? "" : `, once as "${earlier}"`;
      throw refuse(`"${name}" comes twice in ${where}${also}. Rename or remove one.`);
    }
    spelt.set(canonicalName(name), name);
  }
  return spelt;
}
