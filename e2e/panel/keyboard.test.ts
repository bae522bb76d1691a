import { expect, test } from "vitest";
import { axeViolations } from "../support/devtools.ts";
import { LEAKY_APP, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

const APP = `${LEAKY_APP}
  const users = new Map([["ada", { age: 36 }], ["bob", { age: 41 }]]);
  users.slip = () => {};
  const groups = [1, 2].map(() => { const members = new Set(); return members; });`;

test("tables, trees, tabs and the filter follow DevTools' keys", async () => {
  const ui = await rig.open(rig.app(APP));
  await expect.poll(ui.names).toEqual(["owners", "users", "members"]);
  const details = ui.panel.getByRole("region", { name: "Collection details" });
  const title = () => details.getByRole("heading", { level: 2 }).textContent();
  const focused = () =>
    ui.panel.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");

  await ui.panel.getByRole("tab", { name: "Collections" }).click();
  await ui.press("ArrowLeft");
  await expect.poll(focused).toMatch(/^Leaks/);
  await ui.press("ArrowRight");
  await ui.row("users").waitFor();

  await ui.panel.getByRole("grid").focus();
  await ui.press("End");
  await expect.poll(title).toBe("members Set × 2");
  await ui.press("ArrowUp");
  await expect.poll(title).toBe("users Map(2)");

  await expect.poll(ui.entries).toHaveLength(3);
  await ui.panel.getByRole("tree").focus();
  await ui.press("End", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowRight");
  await expect.poll(ui.entries).toContain("age: 41");
  await ui.press("Tab", "Enter");
  await expect.poll(() => ui.evaluate("window.temp1?.age")).toBe(41);
  await ui.press("Shift+Tab", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await expect.poll(ui.entries).toHaveLength(3);

  await ui.press("Escape");
  await details.waitFor({ state: "detached" });
  expect(await focused()).toBe("Collections by creation site");

  await ui.press("ControlOrMeta+f", "u", "s");
  await expect.poll(ui.names).toEqual(["users"]);
  await ui.press("Escape");
  await expect.poll(ui.names).toHaveLength(3);

  await ui.button("Site settings").press("Enter");
  await ui.panel.getByRole("dialog").waitFor();
  await ui.press("Escape");
  await expect.poll(focused).toBe("Site settings");
});

test("column widths, the sort order, filters, the split and the tab are remembered", async () => {
  const ui = await rig.open(rig.app(APP));
  await ui.select("users");
  const nameHeader = ui.panel.getByRole("columnheader", { name: "Name" });
  const splitter = ui.panel.getByRole("separator", { name: "Resize the panes" });
  const nameWidth = async () => Math.round((await nameHeader.boundingBox())?.width ?? 0);
  await splitter.press("ArrowRight");
  await expect.poll(() => splitter.getAttribute("aria-valuenow")).toBe("61");

  const before = await nameWidth();
  await nameHeader.locator(".column-edge").dragTo(ui.button("Kind"));
  await expect.poll(nameWidth).toBeGreaterThan(before + 20);
  const widened = await nameWidth();
  await ui.button("Name").click();
  await ui.button("Map").click();
  await ui.panel.getByRole("searchbox").fill("ers");
  await ui.openTab("Leaks");

  await expect
    .poll(async () => JSON.stringify(await rig.browser.popup.evaluate("chrome.storage.local.get()")))
    .toContain('"tab":"Leaks"');
  await ui.panel.evaluate("location.reload()");
  await ui.card("owners").waitFor();
  await ui.openTab("Collections");
  await expect.poll(ui.names).toEqual(["owners", "users"]);
  expect(await ui.panel.getByRole("searchbox").inputValue()).toBe("ers");
  expect(await nameHeader.getAttribute("aria-sort")).toBe("ascending");
  await ui.select("users");
  expect(await splitter.getAttribute("aria-valuenow")).toBe("61");
  await expect.poll(nameWidth).toBe(widened);
});

test.for([
  ["light", 1200],
  ["dark", 500],
] as const)("every screen passes axe-core and fits, in the %s theme at %i px", async ([theme, width]) => {
  const ui = await rig.open(rig.app(APP), { width, tracked: false });
  await ui.setTheme(theme);
  await ui.panel.locator(`html[data-theme=${theme}]`).waitFor();
  const check = async () => {
    expect(await axeViolations(ui.panel)).toEqual([]);
    expect(await ui.panel.evaluate("document.body.scrollWidth - innerWidth")).toBe(0);
  };
  await ui.button("Track this site").waitFor();
  expect(await ui.panel.evaluate("getComputedStyle(document.body).colorScheme")).toBe(theme);
  await check();
  await ui.button("Track this site").click();

  await ui.panel.getByRole("img", { name: "Suspected leak" }).click();
  await ui.entry("section").click();
  const splitter = ui.panel.getByRole("separator", { name: "Resize the panes" });
  expect(await splitter.getAttribute("aria-orientation")).toBe(width === 500 ? "horizontal" : "vertical");
  await check();
  await ui.select("users");
  await ui.entry("ada").click();
  await check();
  await ui.select("members");
  await ui.button("Pause updates").click();
  await check();
  await ui.panel.getByRole("searchbox").fill("no such thing");
  await check();

  await ui.openTab("Leaks");
  await ui.button("Copy as Markdown").click();
  await check();
  await ui.button("Site settings").click();
  await check();
});
