import { expect, test } from "vitest";
import { axeViolations } from "../support/devtools.ts";
import { useBoardRig } from "./board-rig.ts";

const rig = useBoardRig();

async function itemsOf(sidebar, name) {
  const items = await sidebar.getByRole("list", { name }).locator("> li").allInnerTexts();
  return items.map((item) => item.replace(/\s+/g, " "));
}

/** Less those of the directive runtime itself. */
async function holders(sidebar) {
  return (await itemsOf(sidebar, "Held by")).filter((item) => !item.includes("directive.js"));
}

test("shows the selected element's bindings and holders, and follows the selection and the page", async () => {
  const { tools } = rig;
  await rig.play();
  await tools.setTheme("dark");
  await tools.panel.locator("html[data-theme=dark]").waitFor();
  await tools.selectElement("kept");
  const sidebar = await tools.sidebar();
  expect(await sidebar.locator("html[data-theme]").getAttribute("data-theme")).toBe("dark");
  await expect
    .poll(() => itemsOf(sidebar, "Bindings"))
    .toEqual([
      expect.stringMatching(/^card CornerJS loaded board\.html:11:\d+ .*width: 7 .*every 500 ms active/),
    ]);
  await expect
    .poll(() => holders(sidebar))
    .toEqual([
      expect.stringMatching(/^openCards Map of 1 entry, as a key board\.html:8:\d+$/),
      expect.stringMatching(/^seen WeakSet.*, as a member weak board\.html:9:\d+$/),
    ]);
  expect(await axeViolations(sidebar)).toEqual([]);
  await tools.setTheme("light");
  await sidebar.locator("html[data-theme=light]").waitFor();
  await tools.panel.locator("html[data-theme=light]").waitFor({ state: "attached" });
  expect(await axeViolations(sidebar)).toEqual([]);

  await tools.evaluate("openCards.clear()");
  await expect.poll(() => holders(sidebar)).toHaveLength(1);

  await tools.selectElement("board");
  await sidebar.getByText("No directive is bound to this element.").waitFor();
  await sidebar.getByText("No tracked collection holds this element.").waitFor();

  await rig.play();
  await tools.selectElement("kept");
  await expect.poll(() => holders(sidebar)).toHaveLength(2);
});

test("on an untracked site it offers to track it", async () => {
  const { tools, server } = rig;
  await tools.goto(server.page("<body><script>const pinned = new Set([document.body])</script>"), {
    tracked: false,
  });
  const sidebar = await tools.sidebar();
  await Promise.all([
    tools.page.waitForEvent("load"),
    sidebar.getByRole("button", { name: "Track this site" }).click(),
  ]);
  await tools.selectElement("document.body");
  await expect.poll(() => holders(sidebar)).toEqual([expect.stringMatching(/^pinned Set/)]);
});
