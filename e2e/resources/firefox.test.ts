import { expect, onTestFinished, test } from "vitest";
import { until } from "../../cli/browser/until.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { findFirefox, startFirefox } from "../support/firefox.ts";
import { startServer } from "../support/server.ts";
import { BROWSED, BROWSED_LEAKS, browse } from "./resource-page.ts";

const executable = findFirefox();

test.skipIf(!executable && !process.env.CI)("Firefox's panel suspects the same resources", async () => {
  await buildStale("firefox");
  const [server, firefox] = await Promise.all([startServer(), startFirefox(executable)]);
  onTestFinished(async () => void (await Promise.all([firefox.close(), server.close()])));
  const click = (selector: string, text = "") =>
    until(selector, () =>
      firefox.inPanel(`
        const all = [...document.querySelectorAll(${JSON.stringify(selector)})];
        const button = all.find(({ textContent }) => textContent.includes("${text}"));
        button?.click();
        return Boolean(button);`),
    );

  await firefox.goto(server.page(`<body><script>${BROWSED}\nif (window.__KEYHOLE__) ${browse()}</script>`));
  await firefox.showPanel();
  await click(".empty-state button");
  await click("[role=tab]", "Leaks");
  const listed = () =>
    firefox.inPanel(`return [...document.querySelectorAll("article h2")].map((title) => title.innerText)`);
  const names = BROWSED_LEAKS.map((leak) => expect.stringContaining(leak.slice(leak.indexOf(" ") + 1)));
  await expect.poll(listed, { timeout: 60_000 }).toEqual(expect.arrayContaining(names));
  expect(await listed()).toHaveLength(names.length);
});
