import { expect, onTestFinished, test } from "vitest";
import { isDebuggerAttached } from "../extension/host-in-panel.ts";
import { type PanelDriver, usePanelRig } from "../panel/panel-rig.ts";
import { axeViolations } from "../support/devtools.ts";

const rig = usePanelRig();

/** An array that leaks at app.js:5, and a Map that leaks at app.js:6. */
const APP = `
  const app = (window.app = { listeners: [] });
  const visits = new Map();
  function step(leaks) {
    const panel = document.createElement("section");
    app.listeners.push(() => panel.remove());
    visits.set(Math.random(), 1);
    if (!leaks) app.listeners.pop(), visits.clear();
  }`;

/** Resolves once the panel has read the page. */
async function open(script: string, body = "") {
  const ui = await rig.open(rig.app(`${script}\nconst marker = new Set([1]);`, body));
  await ui.row("marker").waitFor();
  return ui;
}

const status = (ui: PanelDriver) => ui.panel.getByRole("dialog").getByRole("status");
const turn = (ui: PanelDriver, text: string) =>
  status(ui).filter({ hasText: text }).waitFor({ timeout: 90_000 });

const turnOf = (cycle: number) => (cycle === 0 ? "in the page once" : `Repeat ${cycle} of 3`);

async function act(ui: PanelDriver, waitFor: string, action: string) {
  await turn(ui, waitFor);
  await ui.evaluate(action);
  await ui.press("Enter");
}

async function start(ui: PanelDriver) {
  await ui.button("Hunt…").click();
  await ui.panel.getByRole("combobox", { name: "Repeats" }).selectOption("3");
  await ui.button("Start").click();
}

async function repeat(ui: PanelDriver, action: string, from = 0, to = 3) {
  for (let cycle = from; cycle <= to; cycle++) {
    await act(ui, turnOf(cycle), action);
  }
  if (to === 3) await ui.panel.getByRole("dialog").waitFor({ state: "detached", timeout: 90_000 });
}

const UNTOUCHED = "Object.getPrototypeOf(app.listeners) === Array.prototype";

test("guides a hunt to its verdict, and Break on add then pauses at an array's next entry", async () => {
  const ui = await open(APP);
  await ui.button("Hunt…").click();
  expect(await axeViolations(ui.panel)).toEqual([]);
  await ui.button("Cancel").click();
  await start(ui);
  await repeat(ui, "step(true)", 0, 1);
  await turn(ui, "Repeat 2 of 3");
  expect(await isDebuggerAttached(ui)).toBe(false);
  expect(await axeViolations(ui.panel)).toEqual([]);
  await repeat(ui, "step(true)", 2);

  await ui.text("2 confirmed leaks after 3 cycles.").waitFor();
  const card = ui.card("app.listeners");
  expect(await card.textContent()).toMatch(
    /gains 1 entry each cycle.*<section>.*Added at app\.js:5.*Held by.*window.*\.listeners/s,
  );
  expect(await ui.card("visits").textContent()).toContain("app.js:6");
  expect(await isDebuggerAttached(ui)).toBe(false);

  const breakOnAdd = card.getByRole("button", { name: "Break on add" });
  const isArmed = () => breakOnAdd.getAttribute("aria-pressed");
  for (const armed of ["true", "false", "true"]) {
    await breakOnAdd.click();
    await expect.poll(isArmed).toBe(armed);
    expect(await ui.evaluate("Object.getPrototypeOf(app.listeners) !== Array.prototype")).toBe(
      armed === "true",
    );
  }
  await ui.evaluate("void setTimeout(() => step(true))");
  await expect.poll(ui.shownPanel).toBe("sources");
  await ui.frontend.locator(".call-frame-item", { hasText: "step" }).waitFor();
  await ui.press("F8");
  await ui.showPanel();
  await expect.poll(isArmed).toBe("false");
});

test("Escape cancels and leaves the page as it was, and the next hunt clears the clean twin", async () => {
  const ui = await open(APP);
  await start(ui);
  await repeat(ui, "step(true)", 0, 2);
  await turn(ui, "Repeat 3 of 3");
  expect(await ui.evaluate(UNTOUCHED)).toBe(false);
  await ui.press("Escape");
  await ui.panel.getByRole("dialog").waitFor({ state: "detached" });
  await expect.poll(() => ui.evaluate(UNTOUCHED)).toBe(true);
  expect(await isDebuggerAttached(ui)).toBe(false);

  await start(ui);
  await repeat(ui, "step(false)");
  await ui.text("No confirmed leak after 3 cycles.").waitFor();
  expect(await ui.panel.getByRole("article").count()).toBe(0);
});

test("says which timer it waits for, and can be cancelled meanwhile", async () => {
  const ui = await open(`const drafts = new Set();
    function sweep() { for (const draft of drafts) if (draft.isSaved) drafts.delete(draft); }
    let timer;
    function step() {
      drafts.add({ isSaved: true });
      clearTimeout(timer);
      timer = setTimeout(sweep, 60000);
    }`);
  await start(ui);
  await repeat(ui, "step()", 0, 2);
  await act(ui, turnOf(3), "step()");
  await turn(ui, "Waiting 1 min for");
  await ui.press("Escape");
  await ui.panel.getByRole("dialog").waitFor({ state: "detached" });
  await expect.poll(() => isDebuggerAttached(ui)).toBe(false);
  expect(await ui.panel.getByRole("article").count()).toBe(0);
});

const FORM = `
  class Form {
    rows = new Array(3_000).fill(0);
    element = Object.assign(document.createElement("form"), { owner: this });
  }`;

test("what is only logged or thrown is no leak, and its messages stay in the Console", async () => {
  const ui = await open(`${FORM}
    function step() {
      console.log("Opened", new Form());
      reportError(new Error("Failed", { cause: new Form() }));
    }`);
  await start(ui);
  await repeat(ui, "step()");
  await ui.text("No confirmed leak after 3 cycles.").waitFor();
  expect(await ui.panel.getByRole("article").count()).toBe(0);
  await ui.frontend.getByRole("tab", { name: "Console" }).click();
  await expect.poll(() => ui.frontend.locator(".console-message", { hasText: "Opened" }).count()).toBe(4);
});

test("what hangs on elements that only DevTools keeps is suspected, and is not put down to a leak beside it", async () => {
  const ui = await open(`${FORM}
    const times = [];
    const step = () => (times.push({ at: 1 }), new Form().element);`);
  const inspector = await ui.page.context().newCDPSession(ui.page);
  onTestFinished(() => inspector.detach());
  await inspector.send("DOM.getDocument");
  await start(ui);
  for (let cycle = 0; cycle <= 3; cycle++) {
    await turn(ui, turnOf(cycle));
    // As DevTools does for a layout shift, which only a race makes it do after the removal.
    const { objectId } = (await inspector.send("Runtime.evaluate", { expression: "step()" })).result;
    await inspector.send("DOM.requestNode", { objectId });
    await inspector.send("Runtime.releaseObject", { objectId });
    await ui.press("Enter");
  }
  await ui.text("1 confirmed leak and 1 suspect after 3 cycles.").waitFor();
  expect(await ui.card("times").textContent()).toMatch(/Confirmed.*About \d\d B more each cycle/s);
  expect(await ui.card("<form>").textContent()).toMatch(/Suspected.*Form objects.*or DevTools/s);
});

test("explains a refused debugger, and goes on with the probe alone", async () => {
  const ui = await open(APP);
  await start(ui);
  await repeat(ui, "step(true)", 0, 1);
  await turn(ui, "Repeat 2 of 3");
  // As under a policy that forbids it. No page that can be tracked makes the browser refuse.
  const [worker] = ui.page.context().serviceWorkers();
  await worker.evaluate(`{
    self.attach = chrome.debugger.attach;
    chrome.debugger.attach = () => Promise.reject(new Error("Host access is restricted by policy."));
  }`);
  await repeat(ui, "step(true)", 2, 2);
  await turn(ui, "Repeat 3 of 3");
  await worker.evaluate("void (chrome.debugger.attach = self.attach)");
  expect(await ui.panel.getByRole("dialog").getByRole("note").textContent()).toMatch(
    /deep scan stopped.*forbids the debugger.*Only what the probe sees/s,
  );
  expect(await ui.evaluate(UNTOUCHED)).toBe(true);
  await repeat(ui, "step(true)", 3);
  await ui.text("1 confirmed leak after 3 cycles.").waitFor();
  await ui.text("The deep scan stopped.").waitFor();
  await ui.card("visits").waitFor();
});

test("explains a reload in the middle of a hunt, and can start again", async () => {
  const ui = await open(APP);
  await start(ui);
  await turn(ui, "in the page once");
  await ui.goto(rig.app("const reloaded = new Set([1]);"));
  await ui.button("Done").click();
  await ui.panel.getByRole("alert").filter({ hasText: "reloaded or left during the hunt" }).waitFor();
  await ui.panel.locator("[role=gridcell]", { hasText: "reloaded" }).waitFor();
  await ui.button("Start").click();
  await turn(ui, "in the page once");
});

async function pick(ui: PanelDriver, label: RegExp) {
  const picker = ui.panel.getByRole("combobox", { name: "Context" });
  const option = picker.locator("option").filter({ hasText: label });
  await picker.selectOption({ label: (await option.textContent()) ?? "" });
  await expect.poll(() => ui.button("Hunt…").getAttribute("aria-disabled")).toBeNull();
}

test("hunts in a frame", async () => {
  const ui = await open("", `<iframe src="${rig.app(APP)}"></iframe>`);
  await pick(ui, /^(?!top frame)/);
  await start(ui);
  await repeat(ui, "frames[0].step(true)");
  expect(await ui.card("app.listeners").textContent()).toMatch(/Confirmed.*frame page-.*Added at app\.js:5/s);
});

test("hunts in a worker", async () => {
  const script = rig.server.serve(
    "/jobs.js",
    "self.done = [];\nonmessage = () => postMessage(done.push({}));",
  );
  // The setting lists a running worker just before it reloads the page, and that one would die under the hunt.
  const ui = await open(`
    const isReloaded = performance.getEntriesByType("navigation")[0].type === "reload";
    const worker = isReloaded && new Worker("${script}");`);
  await ui.button("Site settings").click();
  await Promise.all([ui.page.waitForEvent("load"), ui.panel.getByLabel("Track dedicated workers").click()]);
  await pick(ui, /worker jobs\.js/);
  await start(ui);
  await repeat(
    ui,
    "new Promise((resolve) => { worker.onmessage = () => resolve(); worker.postMessage(0); })",
  );
  expect(await ui.card("done").textContent()).toMatch(/Added at jobs\.js:2.*self\.done/s);
});
