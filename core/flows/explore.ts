import { messageOf } from "../error-message.ts";
import { code, plural } from "../findings/wording.ts";
import type { HuntResult } from "../hunt/hunt.ts";
import type { DrivenTab } from "./driven-tab.ts";
import { chooseLinks, routeOf, SKIP_REASONS, type SkippedLink } from "./link-choice.ts";
import { mergeHunts, type RouteHunt } from "./merge-hunts.ts";
import type { Link } from "./page-script.ts";
import type { HuntWith } from "./replay.ts";
import { roundTrip, tryLink } from "./round-trip.ts";
import { ScriptError } from "./world.ts";

/** How long an app has to render its first link. */
const FIRST_LINK_MS = 5_000;
/** On a site of full page loads, trying every link would take minutes. */
const TRIALS_FOR_EACH_LINK = 4;
const MOST_ROUTES_LISTED = 20;

export interface LinkProgress {
  route: string;
  /** Null while links are still being tried. Counts from 1. */
  place: { number: number; of: number } | null;
}

export interface ExplorePlan {
  maxLinks: number;
  /** CSS for the links to follow, or for what has them in it. */
  selector?: string | undefined;
  limitMs: number;
  hunt: HuntWith;
  onLink?: ((progress: LinkProgress) => void) | undefined;
}

export interface Exploration extends HuntResult {
  /** A sentence on each link whose hunt could not be finished. */
  failures: string[];
}

/** Its message lists what was skipped. */
export class NoLinkError extends Error {}

function listRoutes(routes: readonly string[]): string {
  const more = routes.length - MOST_ROUTES_LISTED;
  return routes.slice(0, MOST_ROUTES_LISTED).map(code).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function skipNotes(skipped: readonly SkippedLink[]): string[] {
  return Object.entries(SKIP_REASONS).flatMap(([reason, words]) => {
    const routes = skipped.filter((link) => link.reason === reason).map(({ route }) => route);
    return routes.length > 0 ? `Skipped (${words}): ${listRoutes(routes)}.` : [];
  });
}

async function findLinks(
  tab: DrivenTab,
  selector: string | null,
): Promise<ReturnType<typeof chooseLinks> & { pageUrl: string }> {
  const look = async (): ReturnType<typeof findLinks> => {
    await tab.settle();
    const world = await tab.top();
    const links = await world.call("links", selector).catch((cause) => {
      if (selector === null || !(cause instanceof ScriptError)) throw cause;
      throw new Error(`${code(selector)} is not a valid CSS selector.`, { cause });
    });
    const { url } = await world.call("whereabouts");
    return { ...chooseLinks(links, url), pageUrl: url };
  };
  await tab.poll(FIRST_LINK_MS, async () => (await look()).chosen.length > 0);
  return look();
}

/** Hunts each of the page's own links, by following it and going back, and gives one verdict. */
export async function exploreLinks(tab: DrivenTab, plan: ExplorePlan): Promise<Exploration> {
  const { maxLinks, limitMs, onLink } = plan;
  const { chosen, skipped, pageUrl } = await findLinks(tab, plan.selector ?? null);
  // All are tried before any is hunted, since a trial can end in a reload.
  const usable: { link: Link; route: string }[] = [];
  for (const [index, link] of chosen.entries()) {
    const route = routeOf(link, pageUrl);
    const isOver = usable.length === maxLinks || index >= maxLinks * TRIALS_FOR_EACH_LINK;
    if (!isOver) onLink?.({ route, place: null });
    const reason = isOver ? "overLimit" : await tryLink(tab, link, limitMs);
    if (reason) skipped.push({ route, reason });
    else usable.push({ link, route });
  }
  if (usable.length === 0) {
    throw new NoLinkError(
      ["The page has no link that can be followed within it.", ...skipNotes(skipped)].join(" "),
    );
  }

  const hunts: RouteHunt[] = [];
  const failures: string[] = [];
  for (const [index, { link, route }] of usable.entries()) {
    onLink?.({ route, place: { number: index + 1, of: usable.length } });
    try {
      const result = await plan.hunt(() => roundTrip(tab, link, limitMs));
      hunts.push({ route, ...tab.historyKeys.setAside(result) });
    } catch (thrown) {
      tab.throwIfCancelled();
      failures.push(`The hunt of ${code(route)} failed. ${messageOf(thrown)}`);
    }
  }
  const [first, ...others] = hunts;
  if (!first) throw new Error(failures[0]);
  const { findings, hunt } = mergeHunts([first, ...others]);
  const explored = `Explored ${plural(hunts.length, "link")}: ${listRoutes(hunts.map(({ route }) => route))}.`;
  return {
    findings,
    failures,
    hunt: { ...hunt, notes: [...failures, ...hunt.notes, explored, ...skipNotes(skipped)] },
  };
}
