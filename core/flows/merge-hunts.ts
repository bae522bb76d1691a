import type { Finding } from "../findings/finding.ts";
import { isMeantBy } from "../findings/identity.ts";
import { byRank } from "../findings/ranking.ts";
import type { HuntResult } from "../hunt/hunt.ts";

export interface RouteHunt extends HuntResult {
  route: string;
}

/** What was left by an earlier link is still there to be suspected, but it has not grown. */
function isLeftOver(finding: Finding, earlier: readonly Finding[]): boolean {
  return !finding.growth && earlier.some(({ id, count }) => id === finding.id && count >= finding.count);
}

function withRoute(known: Finding | undefined, found: Finding, route: string): Finding {
  if (!known) return { ...found, routes: [route] };
  // A route that only raises a suspicion does not show a leak that another confirms.
  if (known.confidence !== found.confidence)
    return byRank(known, found) <= 0 ? known : { ...found, routes: [route] };
  return { ...(byRank(known, found) <= 0 ? known : found), routes: [...(known.routes ?? []), route] };
}

function memoryGrowth({ hunt }: HuntResult): number {
  const memory = (hunt.totals ?? []).filter(({ metric }) => metric === "heap" || metric === "buffers");
  return memory.reduce((sum, { perCycle }) => sum + perCycle, 0);
}

/** Each finding once, at its worst, with the routes that show it. The totals are those of the worst route. */
export function mergeHunts(hunts: readonly [RouteHunt, ...RouteHunt[]]): HuntResult {
  const merged: Finding[] = [];
  const earlier: Finding[] = [];
  for (const { route, findings } of hunts) {
    for (const found of findings.filter((finding) => !isLeftOver(finding, earlier))) {
      // Two leaks on one minified line share an id, so a route adds to each finding only once.
      const place = merged.findIndex((known) => isMeantBy(known, found.id) && !known.routes?.includes(route));
      merged[place < 0 ? merged.length : place] = withRoute(merged[place], found, route);
    }
    earlier.push(...findings);
  }
  merged.sort(byRank);
  const showingFirst = hunts.filter(({ route }) => merged[0]?.routes?.includes(route) ?? true);
  const [worst = hunts[0]] = showingFirst.sort((a, b) => memoryGrowth(b) - memoryGrowth(a));
  return {
    findings: merged,
    hunt: {
      ...worst.hunt,
      collected: hunts.every(({ hunt }) => hunt.collected),
      deepScan: hunts.every(({ hunt }) => hunt.deepScan),
      notes: [...new Set(hunts.flatMap(({ hunt }) => hunt.notes))],
    },
  };
}
