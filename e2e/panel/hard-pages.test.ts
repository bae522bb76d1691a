import { expect, test } from "vitest";
import { type PanelDriver, usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

const elementCount = (ui: PanelDriver) => ui.panel.evaluate<number>("document.querySelectorAll('*').length");

test("a million entries, 100,000 collections and hundreds of sites are browsed through a small document", async () => {
  const sites = Array.from(
    { length: 600 },
    (_, index) => `function make${index}() { const site${index} = new Set(); return site${index}; }`,
  );
  const ui = await rig.open(
    rig.app(`
      const huge = new Map();
      const kept = [];
      async function fill() {
        for (let index = 0; index < 600; index++) {
          kept.push(window["make" + index]());
          if (index % 10 === 0) await new Promise((resolve) => setTimeout(resolve, 20));
        }
        for (let index = 0; index < 1e6; index++) huge.set(index, "v" + index);
        for (let index = 0; index < 1e5; index++) { const tiny = new Set([index]); kept.push(tiny); }
      }
      ${sites.join("\n")}`),
  );
  await ui.evaluate("fill()");
  await expect.poll(() => ui.counts("huge")).toMatch(/^huge\|Map\|1\|1,000,000\|/);
  await expect.poll(() => ui.counts("tiny")).toMatch(/^tiny\|Set\|~[\d,]{6,7}\|~/);
  await ui.text("~ marks an estimate").waitFor();
  await ui.text(/reached: .*20,000 scanned entries/).click();
  await ui.text("searched for detached elements only that far").waitFor();

  const grid = ui.panel.getByRole("grid", { name: "Collections by creation site" });
  const rowCount = Number(await grid.getAttribute("aria-rowcount"));
  expect(rowCount).toBeGreaterThan(200);
  await grid.press("End");
  await grid.locator(`[aria-selected=true][aria-rowindex="${rowCount}"]`).waitFor();
  expect(await elementCount(ui)).toBeLessThan(2000);

  await grid.press("Home");
  await expect.poll(ui.entries).toContain('49: 49 => "v49"');
  await ui.button("Next entries").click();
  await expect.poll(ui.entries).toContain('50: 50 => "v50"');
  await ui.button("Last entries").click();
  await expect.poll(ui.entries).toContain('999999: 999999 => "v999999"');
  await ui.panel.getByLabel("Show entries from").fill("500,001");
  await ui.press("Enter");
  await expect.poll(async () => (await ui.entries())[0]).toBe('500000: 500000 => "v500000"');
  expect(await elementCount(ui)).toBeLessThan(3000);
});

test("the Shims view alone says that its search stopped short", async () => {
  const ui = await rig.open(rig.app("const seen = new Set([1]);", "<p></p>".repeat(5_100)));
  await ui.row("seen").waitFor();
  await ui.openTab("Shims");
  await ui.text("Searched only 5,000 elements").waitFor();
  expect(await ui.text(/reached:/).count()).toBe(0);
});

test("markup in keys, names and URLs stays text", async () => {
  const markup = "<img src=/pwned onerror=alert(1)>";
  const ui = await rig.open(
    `${rig.app(`
      const markup = ${JSON.stringify(markup)};
      const Evil = { [markup]: class extends Map {} }[markup];
      const holder = new Evil([[markup, { [markup]: markup }]]);
      ({ [markup]() {
        for (let index = 0; index < 5; index++) holder.set(Object.assign(document.createElement("p"), { id: markup }), 1);
      } })[markup]();`)}#${markup}`,
  );
  await expect.poll(() => ui.counts("holder")).toBe(`holder|${markup}|1|6|`);
  await ui.select("holder");
  await expect.poll(async () => (await ui.entries())[0]).toContain(`0: "${markup}" =>`);
  expect(await ui.panel.locator("img").count()).toBe(0);
  await ui.openTab("Leaks");
  await ui.card("holder").getByText(markup).first().waitFor();
  expect(await ui.panel.locator("img").count()).toBe(0);
  expect(rig.server.requests).not.toContain("/pwned");
});

test("forged and oversized replies are refused, and the last good state stays usable", async () => {
  const ui = await rig.open(rig.app("const seen = new Set([1]);"));
  await ui.row("seen").waitFor();
  // The real probe's global cannot be replaced, so the forgery is put in on the way from the page.
  await ui.panel.evaluate(`{
    const { inspectedWindow } = chrome.devtools;
    const original = inspectedWindow.eval;
    inspectedWindow.eval = (script, ...rest) =>
      original.call(inspectedWindow, window.forgery ? "(" + forgery + ")(" + script + ")" : script, ...rest);
  }`);
  for (const [forgery, reason] of [
    ['() => "x".repeat(5e6)', "it is too large"],
    ['() => "<b>"', "it is not JSON"],
    ["(reply) => JSON.stringify({ ...JSON.parse(reply), result: { url: 7 } })", "has a bad"],
  ]) {
    await ui.panel.evaluate(`window.forgery = ${JSON.stringify(forgery)}`);
    await ui.panel.getByRole("alert").filter({ hasText: reason }).waitFor();
    expect(await ui.counts("seen")).toBe("seen|Set|1|1|");
  }
  await ui.select("seen");
  await ui.panel.getByRole("region").getByText("Keyhole refused a reply").waitFor();

  await ui.panel.evaluate("window.forgery = null");
  await ui.panel.getByRole("alert").waitFor({ state: "detached" });
  await expect.poll(ui.entries).toEqual(["0: 1"]);
});

test("a page that stops answering is said to, and the panel goes on afterwards", async () => {
  let release = () => {};
  rig.server.route("/block", (_, response) => {
    release = () => void response.end();
  });
  const ui = await rig.open(rig.app("const seen = new Set([1]);"));
  await ui.row("seen").waitFor();
  await ui.evaluate(`void setTimeout(() => {
    const request = new XMLHttpRequest();
    request.open("GET", "/block", false);
    request.send();
    seen.add(2);
  })`);
  await ui.text("The page is not answering").waitFor();
  await ui.openTab("Leaks");
  await ui.openTab("Collections");
  release();
  await expect.poll(() => ui.counts("seen")).toBe("seen|Set|1|2|+1");
  expect(await ui.text("The page is not answering").count()).toBe(0);
});

test("the panel's memory levels off as pages come and go", async () => {
  const ui = await rig.open(rig.app("const first = new Set();"));
  const session = await rig.browser.context.newCDPSession(ui.panel);
  const visit = async (round: number) => {
    // Each page brings 2 MB of source, which the panel reads for the name.
    await ui.goto(rig.app(`const page${round} = new Map([[1, {}]]);\n//${"x".repeat(2e6)}`));
    await ui.select(`page${round}`);
    await ui.entry("1").waitFor();
  };
  const heapAfter = async (from: number, to: number) => {
    for (let round = from; round < to; round++) await visit(round);
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  };
  const warm = await heapAfter(0, 2);
  expect((await heapAfter(2, 6)) - warm).toBeLessThan(4e6);
});
