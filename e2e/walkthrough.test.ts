import { expect, onTestFinished, test } from "vitest";
import { usePanelRig } from "./panel/panel-rig.ts";
import { SWITCH_FOLDER, serveExample } from "./support/example-app.ts";

const rig = usePanelRig();

async function browse(variant) {
  const example = await serveExample(variant);
  onTestFinished(() => example.close());
  const ui = await rig.open(example.url, { tracked: false });
  await ui.button("Track this site").click();
  await ui.row("tooltips").waitFor();
  for (let click = 0; click < 8; click++) await ui.evaluate(SWITCH_FOLDER);
  return ui;
}

test("the minified example's leak is named in its own source", async () => {
  const ui = await browse("leaky");
  await ui.openTab("Leaks");
  await expect
    .poll(() => ui.panel.getByRole("article").allTextContents())
    .toEqual([
      expect.stringMatching(/v-tooltip.*tooltips \(tooltip\.js:1\).*Added at tooltip\.js:9.*unmounted/s),
    ]);
});

test("the walkthrough's fix ends it", async () => {
  const ui = await browse("fixed");
  await ui.openTab("Directives");
  await ui.text("85 events").waitFor();
  await ui.openTab("Collections");
  expect(await ui.counts("tooltips")).toMatch(/^tooltips\|Map\|1\|5\|/);
  await ui.openTab("Leaks");
  expect(await ui.panel.getByRole("article").count()).toBe(0);
});
