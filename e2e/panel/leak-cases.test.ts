import { expect, test } from "vitest";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { countPulls, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

test("the panel names Stimulus's Map while the user browses, and nothing on the twin", async () => {
  const ui = await rig.open(leakCaseUrl(rig.server, "stimulus-controller", "leaky"));
  await ui.openTab("Leaks");
  await ui.text("No leaks suspected").waitFor();
  await ui.evaluate(runCycles(30));
  const cards = ui.panel.getByRole("article");
  await expect
    .poll(() => cards.getByRole("heading", { level: 2 }).allTextContents())
    .toEqual([expect.stringContaining("eventListenerMaps")]);
  await expect.poll(() => cards.first().textContent()).toMatch(/stimulus\.umd\.js:67/);

  await ui.goto(leakCaseUrl(rig.server, "stimulus-controller", "fixed"));
  await ui.text("No leaks suspected").waitFor();
  await ui.evaluate(runCycles(30));
  // Silence counts only once every doubt has had its garbage collections, and has been judged.
  const pulls = await countPulls(ui);
  for (let round = 0; round < 2; round++) {
    await ui.button("Collect garbage").click();
    await ui.button("Dismiss").click();
  }
  const judged = (await pulls()) + 2;
  await expect.poll(pulls).toBeGreaterThan(judged);
  expect(await cards.allTextContents()).toEqual([]);
});
