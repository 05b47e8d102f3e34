import type { RhsFunction } from "@ivim/core";
import { canGenerateCode, evaluate } from "./source.ts";

/** So large that `dy[i] += …` leaves it as it is, too. */
const UNTOUCHED = 1.2345678e300;
/** Up to this size, the entries are named one by one. */
const MOST_UNROLLED = 16;

/** `rhs`, checked at every call. If it leaves an entry of `dy` as it was, or returns a promise, `refuse` is told. */
export function checkingFills(
  rhs: RhsFunction,
  size: number,
  refuse: (entry: number, t: number, returned: unknown) => never,
): RhsFunction {
  const report = (dy: Float64Array, t: number, returned: unknown): never => refuse(dy.indexOf(UNTOUCHED), t, returned);
  if (size <= MOST_UNROLLED && canGenerateCode()) {
    // A function of its own sees only this `rhs`, which the engine can then inline.
    const entries = Array.from({ length: size }, (_, k) => `dy[${k}]`);
    const skipped = entries.map((entry) => `${entry}===${UNTOUCHED}`).join("||");
    const body = `${entries.join("=")}=${UNTOUCHED};const r=f(t,y,dy,p);if(r instanceof Promise||${skipped})report(dy,t,r)`;
    return evaluate(`const f=R;return(t,y,dy,p)=>{${body}}`, { R: rhs, report });
  }
  return (t, y, dy, p) => {
    for (let k = 0; k < size; k++) dy[k] = UNTOUCHED;
    const returned: unknown = rhs(t, y, dy, p);
    if (returned instanceof Promise) report(dy, t, returned);
    for (let k = 0; k < size; k++) if (dy[k] === UNTOUCHED) report(dy, t, returned);
  };
}
