import { readFile } from "node:fs/promises";
import type { Report } from "../../core/report/format.ts";
import { readReport } from "../../core/report/read-report.ts";
import type { PanelDriver } from "../panel/panel-rig.ts";

/** Hunts from the panel, calling the page's `step` by hand for the warm-up, three repeats, and any more that a doubt needs. */
export async function huntByHand(ui: PanelDriver): Promise<void> {
  const dialog = ui.panel.getByRole("dialog");
  await ui.button("Hunt…").click();
  await ui.panel.getByRole("combobox", { name: "Repeats" }).selectOption("3");
  await ui.button("Start").click();
  for (let cycle = 0; ; cycle++) {
    const turn = dialog
      .getByRole("status")
      .filter({ hasText: cycle ? `Repeat ${cycle} of` : "in the page once" });
    await turn.or(ui.panel.locator("body:not(:has(dialog))")).waitFor();
    if ((await turn.count()) === 0) return;
    await ui.evaluate("step()");
    await ui.press("Enter");
  }
}

export async function exportedReport(ui: PanelDriver): Promise<Report> {
  const [download] = await Promise.all([
    ui.frontend.waitForEvent("download"),
    ui.button("Export report").click(),
  ]);
  return readReport(await readFile(await download.path()));
}
