import { expect, test } from "vitest";
import { MAX_EVENTS } from "../../core/session/directives-state.ts";
import { usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();
const MB = 1e6;
const EVENTS_PER_ROUND = 20_000;

/** A round is 200,000 short-lived collections and 20,000 directive events, which the page's log just holds. */
const SOAKED_APP = `
  const shown = new Set(), owners = new WeakMap(), kinds = [Map, Set, WeakMap, WeakSet];
  customElements.define("x-row", class extends HTMLElement {
    connectedCallback() { shown.add(this); owners.set(this, new Map().set("row", this)); }
    disconnectedCallback() { shown.delete(this); }
  });
  async function soak() {
    for (let task = 0; task < 10; task++) {
      for (let n = 0; n < 19_000; n++) new kinds[n & 3]().add?.(owners);
      host.innerHTML = "<x-row></x-row>".repeat(1_000);
      host.replaceChildren();
      await scheduler.yield();
    }
  }`;

/** Below the nodes that Elements shows, whose every change it would hear of. */
const DEEP_HOST = '<main><section><div id="host"></div></section></main>';

async function heapOf(session) {
  for (let round = 0; round < 2; round++) await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  return usedSize + backingStorageSize;
}

test("once the panel's log is full, the probe and the open panel level off", async () => {
  const ui = await rig.open(rig.app(SOAKED_APP, DEEP_HOST));
  await ui.row("shown").waitFor();
  await ui.openTab("Directives");
  const sessions = await Promise.all(
    [ui.page, ui.panel].map((each) => rig.browser.context.newCDPSession(each)),
  );
  const heaps = async () => ({ page: await heapOf(sessions[0]), panel: await heapOf(sessions[1]) });
  let rounds = 0;
  const soak = async () => {
    await ui.evaluate("soak()");
    rounds++;
    const loads = ((rounds * EVENTS_PER_ROUND) / 2).toLocaleString("en");
    await ui.panel.getByRole("gridcell", { name: loads, exact: true }).first().waitFor();
  };
  /** The panel reads each round in full, enough of them to replace all of its log. */
  const soakHalf = async () => {
    for (let round = 0; round < MAX_EVENTS / EVENTS_PER_ROUND; round++) await soak();
    return heaps();
  };

  const start = await heaps();
  const halfway = await soakHalf();
  const end = await soakHalf();
  expect(end.page - start.page).toBeLessThan(10 * MB);
  expect(end.page - halfway.page).toBeLessThan(1.5 * MB);
  expect(end.panel - halfway.panel).toBeLessThan((halfway.panel - start.panel) / 4);
  await ui.text(/reached: .*20,000 directive events/).waitFor();
  await ui.openTab("Leaks");
  expect(await ui.panel.getByRole("article").count()).toBe(0);
});

test("what the page drops is collected, though the open panel shows and has expanded it", async () => {
  const ui = await rig.open(
    rig.app(`
      const refs = [], watch = (value) => (refs.push(new WeakRef(value)), value);
      let cards = new Map();
      watch(cards).set(watch(document.createElement("aside")), watch({ state: watch(new Proxy(watch({ open: true }), {})) }));`),
  );
  await ui.select("cards");
  await ui.entry("<aside>").click();
  await ui.press("ArrowRight", "End", "ArrowRight");
  await ui.entry("Proxy({open: true})").waitFor();
  const session = await rig.browser.context.newCDPSession(ui.page);
  const survivors = async () => {
    await heapOf(session);
    return ui.evaluate("refs.filter((ref) => ref.deref()).length");
  };
  expect(await survivors()).toBe(5);
  await ui.evaluate("void (cards = null)");
  await expect.poll(survivors).toBe(0);
});
