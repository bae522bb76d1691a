import { afterAll, beforeAll, expect, test } from "vitest";
import { type PlaygroundServer, servePlayground } from "../../cli/serve-playground.ts";
import { axeViolations } from "../support/devtools.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
let playground: PlaygroundServer;
beforeAll(async () => {
  playground = await servePlayground();
});
afterAll(() => playground.close());

test("the server is on loopback, serves the playground alone, and reports a taken port", async () => {
  const { hostname, port } = new URL(playground.url);
  expect(hostname).toBe("127.0.0.1");
  expect(await (await fetch(`${playground.url}?any=query`)).text()).toContain("Keyhole playground");
  for (const path of ["probe.js", "..%2fprobe.js", "assets", "%"])
    expect((await fetch(playground.url + path)).status).toBe(404);
  await expect(servePlayground(Number(port))).rejects.toThrow("EADDRINUSE");
});

test("a button works by keyboard, and ignores presses while it is busy", async () => {
  const { page } = await rig.openInPlaywright(playground.url, { probe: false });
  const button = page.locator("[data-leak=visit-counter][data-variant=leaky]");
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await button.focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  expect(await button.getAttribute("aria-busy")).toBe("true");
  await page.clock.resume();
  await expect
    .poll(() => page.locator("#visit-counter output").first().textContent())
    .toBe("30 of 30 users still in memory");
  expect(await button.evaluate((element) => [element.ariaBusy, element === document.activeElement])).toEqual([
    "false",
    true,
  ]);
});

test("the demonstrations do what their cards say", async () => {
  const { page, session } = await rig.openInPlaywright(playground.url);
  for (const button of await page.locator("[data-variant=demo]").all()) await button.click();
  await expect
    .poll(() => page.locator("[data-variant=demo] + output").allTextContents())
    .toEqual([
      "searches has 1 of at most 500",
      "load tag, load attribute, load class, alter attribute, unload class, unload attribute, unload tag",
      "10 keys in 16 buckets",
      "oddKeys has 4 entries",
      "permissions has the key Symbol(session)",
      "stock is an Inventory of 2 entries",
      'settings.size is 1, and settings.has("theme") is false',
    ]);
  expect((await session.refresh()).collections.sites.map(({ className }) => className)).toContain(
    "Inventory",
  );
});

test("it passes axe-core in both themes, and fits 360 px", async () => {
  const { page } = await rig.openInPlaywright(playground.url, { probe: false });
  await page.setViewportSize({ width: 360, height: 700 });
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
});
