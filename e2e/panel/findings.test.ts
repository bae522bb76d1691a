import { expect, test } from "vitest";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { LEAKY_APP, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

test("a card gives the evidence, leads with the user's frames, and goes to its collection", async () => {
  const ui = await rig.open(leakCaseUrl(rig.server, "bootstrap-tooltip", "leaky"));
  await ui.row("nativeEvents").waitFor();
  await ui.panel.getByRole("searchbox").fill("nativeEvents");
  await ui.evaluate(runCycles(15));
  await ui.openTab("Leaks");
  const card = ui.card("elementMap");
  await card.getByText("keeps 15 removed <button> elements").waitFor();
  await card.getByText("use a WeakMap").waitFor();
  await card.getByText('<button data-bs-original-title="Save the draft">').waitFor();
  await card.getByRole("img", { name: "Entries over time, from 0 to 15" }).waitFor();

  const frames = card.locator("h3:text-is('Added at') + * li");
  await frames.filter({ hasText: "bootstrap-tooltip.html:13" }).waitFor();
  expect(await card.locator(".excerpt [aria-current]").textContent()).toMatch(/^13.*new bootstrap\.Tooltip/);
  await card.getByText("The dependency bootstrap, driven by your code").waitFor();

  expect(await card.getByText("elementMap[…]").count()).toBe(0);
  await card.getByRole("button", { name: "What it holds" }).click();
  await card.getByText("elementMap[…]").waitFor();

  // The filter that hid it gives way.
  await ui.button("Show in Collections").click();
  await expect.poll(() => ui.row("elementMap").getAttribute("aria-selected")).toBe("true");
  await ui.text("15 keys are detached elements.").waitFor();
  await ui.button("Show finding").click();
  await card.getByRole("button", { name: "data.js:12" }).first().click();
  await expect.poll(ui.shownPanel).toBe("sources");
});

test("a finding can be copied as Markdown, and ignored on its site across reloads", async () => {
  const url = rig.app(LEAKY_APP);
  const ui = await rig.open(url);
  await ui.openTab("Leaks");
  await ui.button("Copy as Markdown").click();
  await ui.text("Copied owners as Markdown.").waitFor();
  const filter = ui.panel.getByRole("searchbox");
  await filter.press("ControlOrMeta+v");
  await expect.poll(() => filter.inputValue()).toMatch(/^### Suspected: `owners`.*app\.js:1.*Remedy/);
  await filter.fill("");

  await ui.button("Ignore").click();
  await ui.text("1 finding is ignored.").waitFor();
  expect(await ui.panel.getByRole("tab", { name: "Leaks" }).textContent()).toBe("Leaks");

  await ui.goto(url.replace("127.0.0.1", "localhost"));
  await ui.card("owners").waitFor();
  await ui.goto(url);
  await ui.text("1 finding is ignored.").waitFor();
  await ui.panel.getByLabel("Show ignored").check();
  await ui.button("Stop ignoring").click();
  await ui.text("1 suspected").waitFor();
});

test("Break on add pauses at the next insertion, and the panel works while the page is paused", async () => {
  const ui = await rig.open(rig.app(LEAKY_APP));
  await ui.openTab("Leaks");
  await ui.button("Break on add").click();
  await expect.poll(() => ui.button("Break on add").getAttribute("aria-pressed")).toBe("true");

  await ui.evaluate("void setTimeout(() => leak(2))");
  await expect.poll(ui.shownPanel).toBe("sources");
  await ui.frontend.locator(".call-frame-item", { hasText: "app.js:4" }).waitFor();

  await ui.showPanel();
  await expect.poll(() => ui.button("Break on add").getAttribute("aria-pressed")).toBe("false");
  await ui.button("Show in Collections").click();
  await expect.poll(() => ui.counts("owners")).toBe("owners|Map|1|13|+1");
  await expect.poll(ui.entries).toHaveLength(13);

  await ui
    .row("owners")
    .getByRole("button", { name: /^app\.js:1\b/ })
    .click();
  await ui.frontend.getByRole("button", { name: /Resume script execution/ }).click();
  await ui.showPanel();
  await expect.poll(() => ui.counts("owners")).toBe("owners|Map|1|14|+2");
});
