import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createProfile, removeProfile } from "../../cli/browser/profile.ts";
import { isMeantBy } from "../../core/findings/identity.ts";
import { readReport } from "../../core/report/read-report.ts";
import { useWorkspace } from "../cli/run-cli.ts";
import { usePanelRig } from "../panel/panel-rig.ts";
import { startExtension } from "../support/devtools.ts";
import { appPage } from "./app-page.ts";
import { huntByHand } from "./panel-hunt.ts";

/**
 * Version 0.1.0 wrote the JSON files in released/ on released/shop.js: `keyhole check --json`, the panel's export
 * after a hunt, and the extension's storage once every finding was ignored. Users have such files: never rewrite them.
 */

const rig = usePanelRig();
const { keyhole, path } = useWorkspace();
const released = (name: string): string => join(import.meta.dirname, "released", name);
const checked = readReport(readFileSync(released("check-report.json")));

/** A released file, as if the site had been at this origin. */
function textFor(name: string, origin: string): string {
  return readFileSync(released(name), "utf8").replaceAll(new URL(checked.url).origin, origin);
}

const storageFor = (origin: string) => JSON.parse(textFor("storage.json", origin));

test.each(["check-report.json", "panel-report.json"])("%s opens with nothing lost", async (name) => {
  const saved = JSON.parse(readFileSync(released(name), "utf8"));
  expect(readReport(readFileSync(released(name)))).toMatchObject(saved);
  const { stdout } = await keyhole(["show", released(name)]);
  expect(saved.findings).toHaveLength(7);
  for (const { summary, remedy } of saved.findings) {
    expect(stdout).toContain(summary);
    expect(stdout).toContain(remedy);
  }
});

test("each released id and name means one of today's findings, and --ignore takes them", async () => {
  const check = ["check", await appPage(rig.server, "e2e/findings/released/shop.js"), "--step", "step()"];
  const short = [...check, "--warm-up", "2", "--iterations", "3"];
  expect((await keyhole([...short, "--json", "today.json"])).code).toBe(1);
  const { findings } = readReport(readFileSync(path("today.json")));
  for (const key of ["id", "name"] as const) {
    const meant = checked.findings.map((old) => findings.filter((each) => isMeantBy(each, old[key])));
    expect(meant.map(({ length }) => length)).toEqual(checked.findings.map(() => 1));
    expect(new Set(meant.flat()).size).toBe(findings.length);
  }
  // Or the test would pass by nothing having changed.
  expect(findings.map(({ name }) => name)).toEqual(expect.arrayContaining(["receipts", "Basket.history"]));

  const ignoring = checked.findings.flatMap(({ id, name }, index) => ["--ignore", index % 2 ? id : name]);
  expect(await keyhole([...short, ...ignoring])).toMatchObject({ code: 0 });
});

test("site settings outlast the browser, released ones and today's", async () => {
  const profile = await createProfile("undocked");
  const before = await startExtension(profile);
  await before.popup.evaluate((items) => chrome.storage.local.set(items), storageFor(rig.server.origin));
  const otherOrigin = rig.server.origin.replace("127.0.0.1", "localhost");
  await before.track(otherOrigin, { hidden: ["WeakMap"] });
  await before.close();
  const after = await startExtension(profile);
  onTestFinished(() => after.close().then(() => removeProfile(profile)));
  const page = await after.context.newPage();
  const url = rig.server.page("<script>document.title = typeof WeakSet + typeof WeakMap</script>");
  const session = await after.context.newCDPSession(page);
  const titleAt = async (address) => {
    await page.goto(address);
    return (await session.send("Runtime.evaluate", { expression: "document.title" })).result.value;
  };
  await expect.poll(() => titleAt(url)).toBe("undefinedfunction");
  expect(await titleAt(url.replace(rig.server.origin, otherOrigin))).toBe("functionundefined");
});

test("released preferences and ignored findings apply, and a released export opens in the panel", async () => {
  const { "preference:panel": preferences } = storageFor(rig.server.origin);
  const ui = await rig.open(await appPage(rig.server, "e2e/findings/released/shop.js"), {
    beforeOpening: () =>
      rig.browser.popup.evaluate(
        (value) => chrome.storage.local.set({ "preference:panel": value }),
        preferences,
      ),
  });
  await ui.text("No leaks suspected").waitFor();
  expect(await ui.panel.getByLabel("Preserve log").isChecked()).toBe(true);
  await huntByHand(ui);
  await ui.text("7 findings are ignored.").waitFor();

  await ui.openTab("Collections");
  expect(await ui.panel.getByRole("searchbox").inputValue()).toBe("own");
  expect(await ui.button("Map").getAttribute("aria-pressed")).toBe("true");
  expect(await ui.panel.getByRole("columnheader", { name: "Name" }).getAttribute("aria-sort")).toBe(
    "ascending",
  );

  // If the server had the export's port by chance, its findings would be ignored too.
  const buffer = Buffer.from(textFor("panel-report.json", "http://shop.test"));
  await ui.panel.locator("input[type=file]").setInputFiles({ name: "shop.json", mimeType: "", buffer });
  await ui.text("7 confirmed leaks after 3 cycles.").waitFor();
  await ui.card("owners").getByText("Delete the entry on teardown").waitFor();
  await ui.openTab("Directives");
  expect(await ui.panel.getByRole("searchbox").inputValue()).toBe("price");
  await ui.panel
    .getByRole("row", { name: /unload.*<price-tag>/i })
    .first()
    .waitFor();
});
