import { setTimeout as delay } from "node:timers/promises";
import type { Finding } from "../core/findings/finding.ts";
import { DEFAULT_TIMEOUT_MS } from "../core/hunt/limits.ts";
import type { PipedTab } from "./browser/piped-tab.ts";
import { openUnattended } from "./browser/unattended.ts";
import { targetOn } from "./check/hunt-target.ts";
import { PageLink } from "./check/page-link.ts";
import { installProbe } from "./check/probe-script.ts";
import { print, warn } from "./output.ts";
import { formatFindings } from "./print/findings.ts";
import { safeText, styleFor } from "./print/terminal.ts";

const POLL_MS = 400;
const WATCH_SECONDS = 5;
const LONGEST_WATCH_MS = 60_000;

const PRESS_LEAKY_BUTTONS = `for (const button of document.querySelectorAll('[data-variant="leaky"]')) button.click();`;
const IS_BUSY = `document.querySelector('[data-leak][aria-busy="true"]') !== null`;

/** The suspects that watching gives, as in the panel's Leaks view. */
async function watch(tab: PipedTab, url: string, isPlayground: boolean): Promise<Finding[]> {
  const link = await PageLink.open(tab, LONGEST_WATCH_MS);
  await installProbe(tab);
  await tab.goto(url, DEFAULT_TIMEOUT_MS).catch((error: Error) => {
    throw new Error(`${url} did not load: ${error.message}`);
  });

  const session = targetOn(link).session;
  await session.refresh();
  if (isPlayground) await link.evaluate(PRESS_LEAKY_BUTTONS);
  const deadline = Date.now() + (isPlayground ? LONGEST_WATCH_MS : WATCH_SECONDS * 1_000);
  while (Date.now() < deadline && (!isPlayground || (await link.evaluate(IS_BUSY)))) {
    await delay(POLL_MS);
    await session.refresh();
  }
  // Twice: the probe notes what is detached, then sees what survives.
  for (let round = 0; round < 2; round++) {
    await link.send("HeapProfiler.collectGarbage");
    await session.refresh();
  }
  return session.suspects();
}

/** Stands in for the window where there is no display. */
export async function watchHeadless(url: string, isPlayground: boolean, sandbox: boolean): Promise<void> {
  const doing = isPlayground
    ? "Running the playground's leaks"
    : `Watching ${safeText(url)} for ${WATCH_SECONDS} s`;
  console.error(`There is no display. ${doing}, headless…\n`);
  const { tab, close } = await openUnattended({ sandbox }, warn);
  try {
    const findings = await watch(tab, url, isPlayground);
    print(formatFindings(findings, styleFor(process.stdout)) || "No leak is suspected.");
    console.log('\nTo confirm a leak without a display, run "keyhole check URL".');
  } finally {
    await close();
  }
}
