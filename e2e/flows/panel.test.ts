import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { useWorkspace } from "../cli/run-cli.ts";
import { isDebuggerAttached } from "../extension/host-in-panel.ts";
import { type PanelDriver, usePanelRig } from "../panel/panel-rig.ts";
import { axeViolations } from "../support/devtools.ts";
import { click, mailApp } from "./flow-rig.ts";

const rig = usePanelRig();
const { keyhole, path } = useWorkspace();

const dialog = (ui: PanelDriver) => ui.panel.getByRole("dialog");
const steps = (ui: PanelDriver) =>
  dialog(ui).getByRole("list", { name: "Recorded steps" }).getByRole("listitem").allTextContents();
const untilVerdict = (ui: PanelDriver) => dialog(ui).waitFor({ state: "detached", timeout: 120_000 });

async function save(ui: PanelDriver, button: string, name: string) {
  const [download] = await Promise.all([ui.frontend.waitForEvent("download"), ui.button(button).click()]);
  await download.saveAs(path(name));
  return readFile(path(name), "utf8");
}

test("an action done once is repeated to a verdict, and its export gives the same finding on the command line", async () => {
  const ui = await rig.open(mailApp(rig.server, true));
  await ui.button("Hunt…").click();
  expect(await axeViolations(ui.panel)).toEqual([]);
  await ui.button("Record").click();
  await ui.text("Recording. Do the action once").waitFor();
  await ui.page.getByText("Compose").click();
  await ui.page.getByLabel("Subject").pressSequentially("Hi");
  await ui.page.getByLabel("Key").pressSequentially("hunter2");
  await ui.page.keyboard.press("F2");
  await ui.page.getByText("Discard").click();
  await expect
    .poll(() => steps(ui))
    .toEqual(["Click Compose", "Enter Hi in Subject", "Press F2", "Click Discard"]);
  await ui.button("Stop recording").click();
  await ui.button("Remove Press F2").click();
  expect(await dialog(ui).textContent()).toMatch(/password field was left out.*will really be repeated/s);
  expect(await axeViolations(ui.panel)).toEqual([]);
  expect(await save(ui, "Export steps", "flow.json")).not.toMatch(/hunter2|F2/);

  await ui.button("Repeat and hunt").click();
  await ui.text(/Repeat \d of 7: (Click|Enter)/).waitFor();
  await untilVerdict(ui);
  await ui.text("1 confirmed leak after").waitFor();
  expect(await isDebuggerAttached(ui)).toBe(false);
  const [inPanel] = JSON.parse(await save(ui, "Export report", "panel.json")).findings;
  expect(inPanel).toMatchObject({ name: "drafts", confidence: "confirmed", grownAt: { line: 7 } });

  const { code } = await keyhole([
    "check",
    "--scenario",
    "flow.json",
    "--iterations",
    "3",
    "--warm-up",
    "2",
    "--json",
    "cli.json",
  ]);
  const { findings } = JSON.parse(await readFile(path("cli.json"), "utf8"));
  expect(findings).toMatchObject([{ id: inPanel.id, confidence: "confirmed", grownAt: inPanel.grownAt }]);
  expect(code).toBe(1);

  await save(ui, "Export as a web page", "report.html");
  const page = await rig.browser.context.newPage();
  await page.goto(pathToFileURL(path("report.html")).href);
  await page.getByRole("article", { name: "drafts" }).waitFor();
  await page.close();
});

test("Explore links finds a route's leak", async () => {
  const ui = await rig.open(mailApp(rig.server, true, ["report", "logout"], '<a href="/old">Old</a>'));
  await ui.button("Hunt…").click();
  await ui.button("Explore links").click();
  await ui.text("Link 1 of 1: /report").waitFor();
  await untilVerdict(ui);
  expect(await ui.card("charts").textContent()).toMatch(/Confirmed.*\/report/s);
  expect(await ui.panel.getByRole("tabpanel").textContent()).toMatch(
    /signing out or deleting\): \/logout.*full page load\): \/old/s,
  );
});

test("takes a recording from a file or from the Recorder panel, names the step that fails, and can be cancelled", async () => {
  const ui = await rig.open(mailApp(rig.server, false));
  const importFlow = (...flowSteps) =>
    dialog(ui)
      .locator("input[type=file]")
      .setInputFiles({
        name: "flow.json",
        mimeType: "application/json",
        buffer: Buffer.from(`\ufeff${JSON.stringify({ title: "Mine", steps: flowSteps })}`, "utf16le"),
      });
  const alert = (hasText) => dialog(ui).getByRole("alert").filter({ hasText }).waitFor();
  await ui.button("Hunt…").click();
  await importFlow(click("a"), { type: "close" });
  await alert("flow.json was not opened. Step 2 (close) is not supported");
  await importFlow({ type: "scroll" }, { ...click("text/Archive"), timeout: 100 });
  await ui.button("Repeat and hunt").click();
  await alert("Step 2 (Click Archive) failed. The element was not found");
  await ui.press("Escape");

  const recording = { title: "Theirs", steps: [click("aria/Compose"), click("#never")] };
  await ui.frontend.evaluate(`(async () => {
    await (await import("./ui/legacy/legacy.js")).InspectorView.InspectorView.instance().showPanel("console");
    const { RecorderPluginManager } = await import("./models/extensions/extensions.js");
    const [plugin] = RecorderPluginManager.RecorderPluginManager.instance().plugins();
    if (plugin.getName() !== "Hunt with Keyhole" || plugin.getCapabilities().join() !== "replay") throw new Error("Not offered");
    plugin.replay(${JSON.stringify(recording)});
  })()`);
  await expect.poll(ui.shownPanel).toMatch(/Keyhole$/);
  await ui.showPanel();
  await expect.poll(() => steps(ui)).toEqual(["Click Compose", "Click #never"]);
  await ui.button("Repeat and hunt").click();
  await ui.text("Warming up: Click #never").waitFor();
  await ui.button("Cancel").click();
  await untilVerdict(ui);
  await expect.poll(() => isDebuggerAttached(ui)).toBe(false);
  expect(await ui.evaluate("document.querySelectorAll('dialog').length")).toBe(1);
});
