import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import type { PipedTab } from "../../cli/browser/piped-tab.ts";
import { type PlaygroundServer, servePlayground } from "../../cli/serve-playground.ts";
import type { Finding } from "../../core/findings/finding.ts";
import { newTab } from "../support/light-browser.ts";
import { openProbePage, type ProbePage, useProbeRig } from "../support/probe-page.ts";
import { PROJECT_ROOT } from "../support/server.ts";

const rig = useProbeRig();
let playground: PlaygroundServer;
beforeAll(async () => {
  playground = await servePlayground();
});
afterAll(() => playground.close());

/** Presses all the buttons at once while watching as the panel does, and answers with each suspect seen meanwhile. */
async function press(page: ProbePage, selector: string): Promise<Finding[]> {
  const seen: Finding[] = [];
  await page.session.refresh();
  await page.evaluate(`document.querySelectorAll('${selector}').forEach((button) => button.click())`);
  const watch = async (): Promise<boolean> => {
    await page.session.refresh();
    seen.push(...(await page.session.suspects()));
    return page.evaluate(`!document.querySelector("[aria-busy=true]")`);
  };
  await vi.waitUntil(watch, { interval: 500, timeout: 120_000 });
  return seen;
}

/** The page's own count of what these buttons left in memory. */
async function outcomes(page: ProbePage, variant: string): Promise<string[]> {
  await page.collectGarbage();
  return page.evaluate(
    `[...document.querySelectorAll("[data-variant=${variant}] + output")].map((output) => output.textContent)`,
  );
}

/** The line of the playground's own source that a finding blames. */
function blamedLine({ growthStack, creationStack }: Finding): string | undefined {
  const position = [...growthStack, ...creationStack]
    .map(({ original }) => original)
    .find((each) => each?.url.includes("/cards/"));
  if (!position) return undefined;
  const file = join(PROJECT_ROOT, "playground", position.url.slice(position.url.indexOf("/cards/")));
  return readFileSync(file, "utf8").split("\n")[position.line - 1].trim();
}

const LEAKS = [
  ["visit-counter", "growing-collection", "visitCounts", "visitCounts.set(user"],
  ["memo-cache", "growing-collection", "totalsCache", "totalsCache.set(order"],
  ["read-messages", "growing-collection", "readMessages", "readMessages.add(message"],
  ["element-metadata", "detached-elements", "toastMetadata", "toastMetadata.set(toast"],
  ["breakpoint", "event-listeners", "change on MediaQueryList", "narrow.addEventListener("],
  ["wrong-capture", "event-listeners", "scroll on window", 'addEventListener("scroll"'],
  ["inbox-poll", "timeout-loops", "checkMail", "setTimeout(checkMail"],
  ["spinner", "animation-frame-loops", "spin", "let frame = requestAnimationFrame("],
  ["spell-checker", "workers", "Worker", "new Worker("],
  ["tab-sync", "channels", "BroadcastChannel", "new BroadcastChannel("],
  ["previews", "object-urls", "URL.createObjectURL", "URL.createObjectURL("],
  ["missing-unload", "directive-missing-unload", "live-row", 'directive("live-row"'],
  ["retained-element", "directive-retained", "themed", 'directive("themed"'],
  ["leftover-interval", "directive-leftover", "clock", "setInterval("],
  ["leftover-listener", "directive-leftover", "auto-fit", "addEventListener("],
  ["leftover-observer", "directive-leftover", "localised", ".observe(page"],
  ["leftover-entry", "directive-leftover", "tooltip", "openTooltips.set(element"],
  ["double-load", "directive-unbalanced", "price-ticker", "this.connectedCallback()"],
  ["throwing-unload", "directive-error", "chart", "element.parentElement"],
  ["pair-property", "shim-outliving-values", "PairPropertyMap", "layouts.set(stage"],
  ["hidden-locker", "shim-outliving-values", "HiddenLockerMap", "drafts.set(stage"],
  ["central-cache", "shim-orphaned-values", "CentralCacheMap", "widgetData.set(widget"],
  ["bucket-map", "shim-keys", "BucketMap", "fieldErrors.set(field"],
  ["component-map", "shim-keys", "ComponentMap", "componentStyles.set(component"],
  ["weaker-map", "dead-weak-refs", "imageRefs", "imageRefs.set("],
  ["weaker-set", "growing-collection", "openViews", "openViews.add("],
  ["weak-array-map", "growing-collection", "mergedStyles", "mergedStyles.set("],
];

describe("after one press of each leak", () => {
  let tab: PipedTab;
  let page: ProbePage;
  beforeAll(async () => {
    tab = await newTab();
    page = await openProbePage(tab, playground.url);
    await press(page, "[data-variant=leaky]");
  });
  afterAll(() => tab.close());

  test("each is listed here, or says that it needs a hunt", async () => {
    const selector = "[data-variant=leaky]:not([data-needs=hunt])";
    expect(
      await page.evaluate(`[...document.querySelectorAll("${selector}")].map(({ dataset }) => dataset.leak)`),
    ).toEqual(LEAKS.map(([id]) => id));
  });

  test("each has really kept its objects", async () => {
    await expect
      .poll(async () => (await outcomes(page, "leaky")).filter((text) => !/^(\d+) of \1 /.test(text)))
      .toEqual([]);
  });

  test("each is found with its kind, name and line, and nothing else is suspected", async () => {
    const expected = LEAKS.map(([, kind, name, line]) => ({
      kind,
      name: expect.stringContaining(name),
      line: expect.stringContaining(line),
    }));
    const found = async () =>
      (await page.findings()).map((finding) => ({
        kind: finding.kind,
        name: finding.name,
        line: blamedLine(finding),
      }));
    await expect.poll(found).toEqual(expect.arrayContaining(expected));
    const others = (await found()).filter(
      (finding) => !LEAKS.some(([, , name]) => finding.name.includes(name)),
    );
    expect(others).toEqual([]);
  });
});

test("the twins and the demonstrations keep nothing, and raise nothing at any time", async () => {
  const page = await rig.open(playground.url);
  const seen = await press(page, "[data-variant=fixed], [data-variant=demo]");
  await expect
    .poll(async () => (await outcomes(page, "fixed")).filter((text) => !text.startsWith("All ")))
    .toEqual([]);
  seen.push(...(await page.findings()), ...(await page.findings()));
  expect(seen.map(({ summary }) => summary)).toEqual([]);
  expect(page.errors).toEqual([]);
});

test("under legacy mode the page installs a shim, and a twin that trusts WeakMap leaks", async () => {
  const page = await rig.open(playground.url, { initScript: `__KEYHOLE__.hide("WeakMap")` });
  expect(await page.evaluate(`document.querySelector(".notice").textContent`)).toContain("installed a shim");
  await press(page, "[data-leak=element-metadata][data-variant=fixed]");
  await expect
    .poll(async () => (await page.findings()).map((finding) => [finding.kind, blamedLine(finding)]))
    .toEqual([["shim-keys", expect.stringContaining("weakToastMetadata.set(toast")]]);
});
