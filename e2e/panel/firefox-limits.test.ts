import { expect, onTestFinished, test } from "vitest";
import { until } from "../../cli/browser/until.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { findFirefox, startFirefox } from "../support/firefox.ts";
import { startServer } from "../support/server.ts";

const executable = findFirefox();

test.skipIf(!executable && !process.env.CI)("what needs Chromium is disabled with the reason", async () => {
  await buildStale("firefox");
  const [server, firefox] = await Promise.all([startServer(), startFirefox(executable)]);
  onTestFinished(async () => void (await Promise.all([firefox.close(), server.close()])));
  const read = (selector: string, property: string) =>
    firefox.inPanel(`return document.querySelector(${JSON.stringify(selector)})?.${property}`);
  const click = (selector: string) =>
    until(selector, () =>
      firefox.inPanel(`
        const button = document.querySelector(${JSON.stringify(selector)});
        button?.click();
        return Boolean(button);`),
    );

  await firefox.goto(server.page("<script>const seen = new Set();</script>"));
  await firefox.showPanel();
  await click(".empty-state button");
  await expect
    .poll(() => read("[role=gridcell] [title^=http]", "title"))
    .toMatch(/Firefox does not let.*open a file/);
  expect(await read("[role=gridcell] button", "tagName")).toBeNull();

  await click("[aria-label='Collect garbage']");
  await expect
    .poll(() => read("[role=status]", "innerText"))
    .toMatch(/^Invited a garbage collection\. Firefox/);

  await click("[aria-label='Site settings']");
  await expect.poll(() => read("dialog", "innerText")).toMatch(/Tracking workers needs Chrome or Edge/);
  expect(await read("dialog input", "disabled")).toBe(true);
});
