import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { axeViolations } from "../support/devtools.ts";
import { LEAKY_APP, type PanelDriver, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

const APP = `${LEAKY_APP}
  customElements.define("price-tag", class extends HTMLElement { connectedCallback() {} });
  document.body.append(document.createElement("price-tag"));`;

async function importFile(ui: PanelDriver, name: string, content: string | Buffer): Promise<void> {
  await ui.panel
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "application/json", buffer: Buffer.from(content) });
}

test("an exported report opens for a colleague without the site, and a bad file changes nothing", async () => {
  const ui = await rig.open(rig.app(APP, "<body>"));
  await ui.openTab("Leaks");
  await ui.card("owners").waitFor();
  const [download] = await Promise.all([
    ui.frontend.waitForEvent("download"),
    ui.button("Export report").click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^keyhole-127\.0\.0\.1-.*\.json$/);
  const json = await readFile(await download.path(), "utf8");
  const report = JSON.parse(json);
  expect(report).toMatchObject({
    format: "keyhole-report",
    findings: [{ name: "owners", createdAt: { line: 1 }, grownAt: { line: 4 } }],
  });

  await ui.goto(rig.server.page("<p>Elsewhere"), { tracked: false });
  await ui.button("Track this site").waitFor();
  await importFile(ui, "from-ada.json", Buffer.from(`\ufeff${json}`, "utf16le"));
  await ui.text("Report from-ada.json").waitFor();
  await ui.card("owners").getByText("keeps 12 removed").waitFor();
  expect(await ui.button("Break on add").count()).toBe(0);
  expect(await ui.button("Collect garbage").isDisabled()).toBe(true);

  await ui.openTab("Directives");
  await ui.panel
    .getByRole("row", { name: /load.*<price-tag>/i })
    .first()
    .waitFor();
  await ui.openTab("Leaks");
  await ui.button("Show in Collections").click();
  await expect.poll(() => ui.counts("owners")).toBe("owners|Map|1|12|");
  await ui.text("These sample keys were kept").waitFor();

  for (const [name, content, reason] of [
    ["cut.json", json.slice(0, 400), /cut|truncated/i],
    ["other.json", '{"name":"left-pad"}', /not a Keyhole report/],
    ["newer.json", JSON.stringify({ ...report, version: 2 }), /newer/],
  ] as const) {
    await importFile(ui, name, content);
    const notice = ui.panel.getByRole("status").filter({ hasText: `${name} was not opened.` });
    expect((await notice.textContent())?.replace(name, "")).toMatch(reason);
    expect(await ui.text("Report from-ada.json").isVisible()).toBe(true);
    expect(await ui.row("owners").getAttribute("aria-selected")).toBe("true");
  }

  const [finding] = report.findings;
  const hunted = {
    ...report,
    hunt: { warmUpCycles: 1, cycles: 3, collected: true, deepScan: true, notes: [] },
    findings: [
      {
        ...finding,
        confidence: "confirmed",
        path: "window.app.owners",
        growth: { sizes: [3, 6, 9, 12], perCycle: 3 },
      },
    ],
  };
  await importFile(ui, "ci.json", JSON.stringify(hunted));
  await ui.text("1 confirmed leak after 3 cycles.").waitFor();
  await ui.card("owners").getByText("window.app.owners").waitFor();
  await ui.card("owners").getByRole("img", { name: "+3 each cycle: 3 → 6 → 9 → 12" }).waitFor();

  const detailed = await readFile(new URL("../../core/report/fixtures/every-detail.json", import.meta.url));
  await importFile(ui, "detailed.json", detailed);
  await ui.card("charts").getByText("init(canvas.current); // <b>draws</b>").waitFor();
  await ui.card("charts").getByRole("list", { name: "Retainers" }).getByText("registry.js:3").waitFor();
  await ui.card("prices").getByText("Bounded", { exact: true }).waitFor();
  await ui.button("Memory grows by 40 KB each cycle, and the findings explain 98% of that.").click();
  await ui.panel.getByRole("img", { name: "DOM nodes: 120, flat" }).waitFor();
  expect(await axeViolations(ui.panel)).toEqual([]);

  const listed = ["kind", "confidence", "framework", "phase", "match"];
  const unknown = JSON.stringify(report, (key, value) => (listed.includes(key) ? `new-${key}` : value));
  await importFile(ui, "later.json", unknown);
  await ui.card("owners").getByText("new-kind").waitFor();
  await ui.openTab("Collections");
  await ui.row("owners").getByText("new-kind").waitFor();
  await ui.openTab("Directives");
  await ui.text("new-phase").waitFor();

  await ui.button("Close report").click();
  await ui.button("Track this site").waitFor();
});
