import type { Finding } from "./finding.ts";

function certainty({ confidence, bound }: Finding): number {
  if (confidence === "confirmed") return 2;
  return bound ? 0 : 1;
}

/** For a stable sort: confirmed findings, then suspects, then bounded holders; each by the bytes it gains. */
export function byRank(a: Finding, b: Finding): number {
  return certainty(b) - certainty(a) || (b.bytes?.perCycle ?? 0) - (a.bytes?.perCycle ?? 0);
}
