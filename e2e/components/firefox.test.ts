import { expect, onTestFinished, test } from "vitest";
import { until } from "../../cli/browser/until.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { findFirefox, startFirefox } from "../support/firefox.ts";
import { startServer } from "../support/server.ts";
import { bundleOf } from "./builds.ts";

const executable = findFirefox();

test.skipIf(!executable && !process.env.CI)("Firefox names and places a minified component", async () => {
  await buildStale("firefox");
  const [server, firefox] = await Promise.all([startServer(), startFirefox(executable)]);
  onTestFinished(async () => void (await Promise.all([firefox.close(), server.close()])));
  const click = (selector, text) =>
    until(text, () =>
      firefox.inPanel(`
        const button = [...document.querySelectorAll("${selector}")].find((each) => each.textContent.includes("${text}"));
        button?.click();
        return Boolean(button);`),
    );

  const script = await bundleOf(server, { entry: "router.jsx" });
  await firefox.goto(server.page(`<div id="host"></div><script src="${script}"></script>`));
  await firefox.showPanel();
  await click(".empty-state button", "Track");
  await click("[role=tab]", "Directives");
  const listed = `return [...document.querySelectorAll("[role=grid][aria-label=Directives] [aria-selected]")].map((row) => row.textContent)`;
  await expect.poll(() => firefox.inPanel(listed)).toEqual([expect.stringMatching(/^Inbox.*router\.jsx:4$/)]);
});
