import { readFile } from "node:fs/promises";
import type { Report } from "../../core/report/format.ts";
import { readReport } from "../../core/report/read-report.ts";
import type { PanelDriver } from "../panel/panel-rig.ts";

/** Hunts from the panel, calling the page's `step` by hand for the warm-up and three repeats. */
export async function huntByHand(ui: PanelDriver): Promise<void> {
  const dialog = ui.panel.getByRole("dialog");
  await ui.button("Hunt…").click();
  await ui.panel.getByRole("combobox", { name: "Repeats" }).selectOption("3");
  await ui.button("Start").click();
  for (const turn of ["in the page once", "Repeat 1 of 3", "Repeat 2 of 3", "Repeat 3 of 3"]) {
    await dialog.getByRole("status").filter({ hasText: turn }).waitFor();
    await ui.evaluate("step()");
    await ui.press("Enter");
  }
  await dialog.waitFor({ state: "detached" });
}

export async function exportedReport(ui: PanelDriver): Promise<Report> {
  const [download] = await Promise.all([
    ui.frontend.waitForEvent("download"),
    ui.button("Export report").click(),
  ]);
  return readReport(await readFile(await download.path()));
}
