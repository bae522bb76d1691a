// Makes the pictures in docs/images/, from the built extension in real DevTools: `npm run screenshots`.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { startExtension } from "./support/devtools.ts";
import { serveExample, VISIT_USERS } from "./support/example-app.ts";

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
const row = panel.getByRole("gridcell").getByText("subscribers", { exact: true });
await row.waitFor();
for (let click = 0; click < 8; click++) {
  await pause(CLICK_GAP_MS);
  await tools.evaluate(VISIT_USERS);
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
await press("Record");
const dialog = panel.getByRole("dialog");
await dialog.getByRole("button", { name: "Stop recording" }).waitFor();
for (const name of ["Users", "Home"]) {
  await pause(CLICK_GAP_MS);
  await tools.page.getByRole("link", { name }).click();
}
await dialog.getByRole("listitem").nth(1).waitFor();
await press("Stop recording");
await save("hunt");
await press("Repeat and hunt");
await dialog.waitFor({ state: "detached", timeout: 120_000 });
await save("verdict");

await Promise.all([browser.close(), example.close()]);
