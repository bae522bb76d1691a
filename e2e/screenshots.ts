// Makes the pictures in docs/images/, from the built extension in real DevTools: `npm run screenshots`.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { startExtension } from "./support/devtools.ts";
import { SWITCH_FOLDER, serveExample } from "./support/example-app.ts";

/** A user's pace, which spreads the charts and the timeline. */
const CLICK_GAP_MS = 700;

const [browser, example] = await Promise.all([startExtension(), serveExample("leaky")]);
const tools = await browser.inspect(example.url, { tracked: false, width: 1100, height: 560 });
const { panel } = tools;
const press = (name: string): Promise<void> => panel.getByRole("button", { name, exact: true }).click();
const openTab = (name: string): Promise<void> => panel.getByRole("tab", { name }).click();

async function save(name: string): Promise<void> {
  await tools.frontend.mouse.move(0, 0);
  await pause(CLICK_GAP_MS);
  await tools.screenshot(join(import.meta.dirname, `../docs/images/${name}.png`));
}

await press("Track this site");
const row = panel.getByRole("gridcell").getByText("tooltips", { exact: true });
await row.waitFor();
for (let click = 0; click < 8; click++) {
  await pause(CLICK_GAP_MS);
  await tools.evaluate(SWITCH_FOLDER);
}

await openTab("Leaks");
await panel.getByRole("article").first().waitFor();
await save("suspect");

await openTab("Collections");
await row.click();
await panel.getByRole("treeitem").first().waitFor();
await save("collections");

await openTab("Directives");
await tools.setTheme("dark");
await save("directives");
await tools.setTheme("light");

await press("Hunt…");
await panel.getByRole("combobox", { name: "Repeats" }).selectOption("3");
await press("Start");
const dialog = panel.getByRole("dialog");
for (const turn of ["in the page once", ...[1, 2, 3].map((repeat) => `Repeat ${repeat} of`)]) {
  await dialog.getByRole("status").filter({ hasText: turn }).waitFor();
  if (turn.includes("2")) await save("hunt");
  await tools.evaluate(`${SWITCH_FOLDER}.then(() => ${SWITCH_FOLDER})`);
  await tools.frontend.keyboard.press("Enter");
}
await dialog.waitFor({ state: "detached" });
await save("verdict");

await Promise.all([browser.close(), example.close()]);
