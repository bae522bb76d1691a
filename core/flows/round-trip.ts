import { parseStep } from "@puppeteer/replay";
import type { DrivenTab, History } from "./driven-tab.ts";
import type { SkipReason } from "./link-choice.ts";
import { locate, matchesOf, waitInFrame } from "./locate.ts";
import type { Link } from "./page-script.ts";
import { actInDocument, endCycle, replayStep } from "./replay.ts";
import type { Handle, World } from "./world.ts";

/** How long a link on trial has to become clickable, and then to change the address. */
const TRIAL_MS = 3_000;

interface PausedRequest {
  requestId: string;
  frameId: string;
}

/** No pointer reaches a link in a closed drawer, and nothing tells which button opens that. */
function activate(tab: DrivenTab, { selectors }: Link, limitMs: number): Promise<void> {
  return actInDocument(tab, limitMs, async () => {
    const find = (world: World): Promise<Handle | null> => matchesOf(world, selectors);
    const elements = await waitInFrame({ tab, frame: [], limitMs }, find, () => "The link was not found");
    await (await tab.top()).call("activate", elements);
    await tab.settle();
  });
}

function click(tab: DrivenTab, link: Link, limitMs: number): Promise<void> {
  if (link.isAside) return activate(tab, link, limitMs);
  const { selectors } = link;
  // An offset outside the element makes it aim for the centre.
  return replayStep(tab, parseStep({ type: "click", selectors, offsetX: -1, offsetY: -1 }), limitMs);
}

/** The entry to go back to, once the page has put another after it. */
async function entryLeft(tab: DrivenTab, before: History): Promise<number | undefined> {
  const { entries, currentIndex } = await tab.history();
  // A full history drops its oldest entry, so the index cannot tell a new entry from a replaced one.
  const previous = before.entries[before.currentIndex - 1];
  const since = entries.slice(entries.findIndex(({ id }) => id === previous?.id) + 1, currentIndex);
  // By its address, since a router that rewrites the entry that it leaves changes its id.
  return since.find(({ url }) => url === currentUrl(before))?.id;
}

function currentUrl({ entries, currentIndex }: History): string {
  return entries[currentIndex]?.url ?? "";
}

async function goBack(tab: DrivenTab, entryId: number, limitMs: number): Promise<void> {
  await tab.input.rest();
  await tab.traverseTo(entryId, limitMs);
  await endCycle(tab);
}

/** One cycle: follows the link and goes back. */
export async function roundTrip(tab: DrivenTab, link: Link, limitMs: number): Promise<void> {
  const before = await tab.history();
  await click(tab, link, limitMs);
  const entryId = await tab.poll(limitMs, () => entryLeft(tab, before));
  if (entryId === null) throw new Error("The link no longer leads anywhere.");
  await tab.settle();
  await goBack(tab, entryId, limitMs);
}

/** Stops the top frame's requests for a new document before they are sent, for the length of `work`. */
async function withoutPageLoads<Result>(
  tab: DrivenTab,
  work: (wasStopped: () => boolean) => Promise<Result>,
): Promise<Result> {
  const { cdp } = tab;
  const [top] = await tab.frames();
  let stopped = false;
  const stopListening = cdp.on("Fetch.requestPaused", ({ requestId, frameId }: PausedRequest) => {
    stopped ||= frameId === top.id;
    const answer =
      frameId === top.id
        ? cdp.send("Fetch.failRequest", { requestId, errorReason: "Aborted" })
        : cdp.send("Fetch.continueRequest", { requestId });
    answer.catch(() => undefined);
  });
  try {
    await cdp.send("Fetch.enable", { patterns: [{ resourceType: "Document" }] });
    return await work(() => stopped);
  } finally {
    await cdp.send("Fetch.disable").finally(stopListening);
  }
}

async function reopen(tab: DrivenTab, url: string, limitMs: number): Promise<void> {
  const isThere = currentUrl(await tab.history()) === url;
  const reloaded = isThere ? await tab.documentId() : null;
  await (isThere ? tab.cdp.send("Page.reload") : tab.cdp.send("Page.navigate", { url }));
  const isLoaded = async (): Promise<boolean> =>
    (await tab.documentId()) !== reloaded && (await (await tab.top()).call("whereabouts")).loaded;
  if (!(await tab.poll(limitMs, () => isLoaded().catch(() => false))))
    throw new Error(`${url} did not load again.`);
  await tab.settle();
}

/** A link that leads nowhere may have opened a dialog over the others. Answers whether they are in reach again. */
async function dismiss(tab: DrivenTab, { selectors }: Link): Promise<boolean> {
  for (const type of ["keyDown", "keyUp"] as const) await tab.input.key(type, "Escape");
  await endCycle(tab);
  const isInReach = await locate({ tab, frame: [], limitMs: 0 }, selectors).then(
    () => true,
    () => false,
  );
  await (await tab.top()).release();
  return isInReach;
}

/** Follows a link once, and ends where it began. Answers with why the link cannot be hunted, if it cannot. */
export async function tryLink(tab: DrivenTab, link: Link, limitMs: number): Promise<SkipReason | null> {
  const [before, documentId] = [await tab.history(), await tab.documentId()];
  const outcome = await withoutPageLoads(tab, async (wasStopped): Promise<SkipReason | number> => {
    const wasClicked = await click(tab, link, Math.min(limitMs, TRIAL_MS)).then(
      () => true,
      () => false,
    );
    if (!wasClicked) return "unclickable";
    const reached = await tab.poll(TRIAL_MS, async () =>
      wasStopped() ? "pageLoad" : entryLeft(tab, before),
    );
    if (typeof reached === "number") await tab.settle();
    return wasStopped() ? "pageLoad" : (reached ?? "noNavigation");
  });
  tab.throwIfCancelled();
  // A service worker can answer for a new document with no request to stop.
  const hasLeft = (await tab.documentId()) !== documentId;
  if (typeof outcome === "number" && !hasLeft) {
    await goBack(tab, outcome, limitMs);
    return null;
  }
  const startUrl = currentUrl(before);
  const isAsItWas =
    !hasLeft &&
    currentUrl(await tab.history()) === startUrl &&
    (outcome !== "noNavigation" || (await dismiss(tab, link)));
  if (!isAsItWas) await reopen(tab, startUrl, limitMs);
  return hasLeft ? "pageLoad" : (outcome as SkipReason);
}
