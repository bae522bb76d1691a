import { expect, test } from "vitest";
import { countPulls, LEAKY_APP, type PanelDriver, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

const picker = (ui: PanelDriver) => ui.panel.getByRole("combobox", { name: "Context" });

async function pick(ui: PanelDriver, label: RegExp): Promise<void> {
  const value = await picker(ui).locator("option", { hasText: label }).getAttribute("value");
  await picker(ui).selectOption(value);
}

test("the picker covers frames, offers another site's for opt-in, and findings name their context", async () => {
  const foreign = rig.app(LEAKY_APP).replace("127.0.0.1", "localhost");
  const frames = `<iframe srcdoc="<script>const inner = new Set([1, 2])</script>"></iframe><iframe src="${foreign}"></iframe>`;
  const ui = await rig.open(rig.app("const outer = new Map();", frames));
  await expect.poll(ui.names).toEqual(["outer"]);
  await pick(ui, /srcdoc frame/);
  await ui.panel.getByRole("row", { name: /Set 1 2/ }).waitFor();

  await pick(ui, /localhost.*not tracked/);
  await ui.button("Track this frame's site").click();
  // The reload renews the frame, and the picker stays on it.
  await expect.poll(ui.names).toEqual(["owners"]);
  await pick(ui, /top frame/);
  await ui.openTab("Leaks");
  await ui
    .card("owners")
    .getByText(/^frame .*localhost/)
    .waitFor();
  await ui.button("Show in Collections").click();
  await expect.poll(ui.names).toEqual(["owners"]);
  expect(await picker(ui).locator(":checked").textContent()).toMatch(/localhost/);
});

test("workers are an option", async () => {
  // Playwright lets a new worker run at once, ahead of the probe, so this one waits to be told.
  rig.server.serve("/jobs.js", "let jobs; onmessage = () => { jobs = new Map([[1, 1]]); };");
  // The setting lists the running worker just before it reloads the page, so that one has another name.
  rig.server.serve("/earlier.js", "onmessage = () => {};");
  const ui = await rig.open(
    rig.app(`
      const isReloaded = performance.getEntriesByType("navigation")[0].type === "reload";
      const worker = new Worker(isReloaded ? "/jobs.js" : "/earlier.js");`),
  );
  await ui.text("No collections yet").waitFor();
  expect(await picker(ui).locator("option").allTextContents()).toEqual(["top frame"]);
  await ui.button("Site settings").click();
  await Promise.all([ui.page.waitForEvent("load"), ui.panel.getByLabel("Track dedicated workers").click()]);
  await pick(ui, /worker jobs\.js/);
  await ui.text("No collections yet").waitFor();
  await ui.evaluate("worker.postMessage(0)");
  await expect.poll(() => ui.counts("jobs")).toBe("jobs|Map|1|1|+1");
});

test("Preserve log keeps findings and events across navigations, until Clear", async () => {
  const leaky = rig.app(
    `${LEAKY_APP}
    customElements.define("price-tag", class extends HTMLElement { connectedCallback() {} });`,
    "<price-tag></price-tag>",
  );
  const clean = rig.app("const fresh = new Set();");
  const ui = await rig.open(leaky);
  await ui.openTab("Leaks");
  await ui.card("owners").waitFor();
  await ui.goto(clean);
  await ui.text("No leaks suspected").waitFor();

  await ui.panel.getByLabel("Preserve log").check();
  await ui.goto(leaky);
  await ui.card("owners").waitFor();
  await ui.goto(clean);
  await ui
    .card("owners")
    .getByText(`top frame, earlier: ${new URL(leaky).pathname}`)
    .waitFor();
  await ui.openTab("Directives");
  await ui.panel
    .getByRole("row", { name: /load.*<price-tag>/i })
    .first()
    .waitFor();
  await ui.openTab("Collections");
  await expect.poll(ui.names).toEqual(["fresh"]);

  await pick(ui, /earlier/);
  await expect.poll(ui.names).toEqual(["owners"]);
  await ui.button("Show the live page").click();
  await expect.poll(ui.names).toEqual(["fresh"]);

  // A document that comes back from the back/forward cache is not listed twice.
  await ui.evaluate("history.back()");
  await expect.poll(ui.names).toEqual(["owners"]);
  expect(await picker(ui).locator("option").allTextContents()).toEqual(["top frame"]);
  await ui.openTab("Leaks");
  await ui.card("owners").waitFor();
  await ui.goto(clean);
  await ui.card("owners").getByText("earlier").waitFor();
  await ui.button("Clear").click();
  await ui.text("No leaks suspected").waitFor();
});

test("a page that cannot be entered, or that loaded before tracking, says what to do", async () => {
  const ui = await rig.open(rig.server.page("<p>Start"));
  await ui.goto("about:blank");
  await ui.text("Keyhole cannot enter this page").waitFor();
  expect(await ui.button("Import report…").isEnabled()).toBe(true);

  await ui.goto(rig.app("const early = new Map();"), { tracked: false });
  await ui.button("Track this site").waitFor();
  await rig.browser.track(rig.server.origin);
  await ui.button("Reload the page").click();
  await expect.poll(ui.names).toEqual(["early"]);
});

test("legacy mode is marked on every tab until it is turned off", async () => {
  const ui = await rig.open(rig.app("const seen = new Set();"), {
    settings: { hidden: ["WeakMap", "WeakSet"] },
  });
  const mark = ui.text("Legacy mode: native WeakMap and WeakSet are hidden");
  await ui.row("seen").waitFor();
  for (const tab of ["Collections", "Directives", "Shims", "Leaks"]) {
    await ui.openTab(tab);
    expect(await mark.isVisible()).toBe(true);
  }
  await ui.button("Turn off").click();
  await mark.waitFor({ state: "detached" });
  await expect.poll(() => ui.evaluate("typeof WeakMap").catch(() => "")).toBe("function");
});

test("a hidden panel asks the page nothing, and catches up when it is shown", async () => {
  const ui = await rig.open(rig.app("const seen = new Set();"));
  await ui.row("seen").waitFor();
  const pulls = await countPulls(ui);
  await expect.poll(pulls).toBeGreaterThan(0);
  await ui.selectElement("document.body");
  await expect.poll(ui.shownPanel).toBe("elements");

  // Only time can show that nothing happens: a visible panel would ask three times in each of these spells.
  const askedInSpell = async () => {
    const before = await pulls();
    await ui.evaluate("new Promise((resolve) => setTimeout(resolve, 2000))");
    return (await pulls()) - before;
  };
  await expect.poll(askedInSpell).toBe(0);
  await ui.evaluate("void seen.add(1)");
  await ui.showPanel();
  await expect.poll(() => ui.counts("seen")).toBe("seen|Set|1|1|+1");

  // With Preserve log it goes on, or a navigation would take the log with it.
  await ui.panel.getByLabel("Preserve log").check();
  await ui.selectElement("document.head");
  await expect.poll(ui.shownPanel).toBe("elements");
  const asked = await pulls();
  await expect.poll(pulls).toBeGreaterThan(asked + 2);
});
