import { expect, onTestFinished, test } from "vitest";
import { until } from "../../cli/browser/until.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { findFirefox, startFirefox } from "../support/firefox.ts";
import { startServer } from "../support/server.ts";

const executable = findFirefox();

const PAGE = `<script>
  const visits = new Map();
  function step() { visits.set(document.createElement("p"), 1); }
</script>`;

test.skipIf(!executable && !process.env.CI)("the Firefox panel hunts with the probe alone", async () => {
  await buildStale("firefox");
  const [server, firefox] = await Promise.all([startServer(), startFirefox(executable)]);
  onTestFinished(async () => void (await Promise.all([firefox.close(), server.close()])));
  const panelText = () => firefox.inPanel("return document.body.innerText");
  const press = (name: string) =>
    until(name, () =>
      firefox.inPanel(`
        const buttons = [...document.querySelectorAll("button:not([aria-disabled])")];
        const button = buttons.find((each) => each.textContent === "${name}");
        button?.click();
        return Boolean(button);`),
    );

  await firefox.goto(server.page(PAGE));
  await firefox.showPanel();
  for (const name of ["Track this site", "Hunt…", "Start"]) await press(name);
  for (let cycle = 0; cycle <= 4; cycle++) {
    await expect.poll(panelText).toContain(cycle === 0 ? "in the page once" : `Repeat ${cycle} of 4`);
    await firefox.inPage("step()");
    await press("Done");
  }
  await expect.poll(panelText).toContain("after 4 cycles");
  expect(await panelText()).toMatch(
    /1 confirmed leak.*Only what the probe sees.*visits.*gains 1 entry each cycle/s,
  );
});
