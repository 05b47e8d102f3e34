const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?)?$/;
const DAY = 86_400_000;

/** The milliseconds since 1970 of an ISO date. With no zone it is UTC, so that all machines agree. */
export function instantOf(text: string): number | undefined {
  const match = ISO_DATE.exec(text.replaceAll("/", "-"));
  if (!match) return undefined;
  const [, date, time = "00:00", hours = "+00", minutes = "00"] = match;
  const instant = Date.parse(`${date}T${time}${hours}:${minutes}`);
  // Date.parse lets 30 February run over into March.
  return Number.isNaN(instant) || new Date(date).getUTCDate() !== Number(date.slice(8)) ? undefined : instant;
}

export const daysSince = (origin: number, instant: number): number => (instant - origin) / DAY;
