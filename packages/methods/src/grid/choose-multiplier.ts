import type { Setting } from "@ivim/core";
import { exponentialMultiplier } from "./exponential.ts";
import { generalMultiplier } from "./general.ts";
import type { Multiplier } from "./multiplier.ts";
import { checkOneEach, type MultiplierOption } from "./options.ts";

export function multiplierFor(setting: Setting, option: MultiplierOption | undefined): Multiplier {
  const { names } = setting.problem;
  if (!option) return exponentialMultiplier(names.map(() => 0));
  if ("alpha" in option) {
    checkOneEach("multiplier.alpha", option.alpha, names);
    return exponentialMultiplier(option.alpha);
  }
  const { lambda } = option;
  const texts = typeof lambda === "string" ? names.map(() => lambda) : lambda;
  checkOneEach("multiplier.lambda", texts, names);
  return generalMultiplier(setting, texts);
}
