import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import type { ExtensionBrowser, Inspection } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection, sharedExtension } from "../support/shared-devtools.ts";
import { EXPORTED_TABLE } from "../support/wasm.ts";
import { exposeHost, isDebuggerAttached, stopServiceWorker } from "./host-in-panel.ts";

let browser: ExtensionBrowser;
let server: TestServer;
let tools: Inspection;
const inPanel = (script, where = tools) =>
  where.panel.evaluate(`(async () => { const top = await context(); ${script} })()`);

/** Starts work that never ends by itself; `outcome` is then the message that it failed with. */
const holdDebugger = (where = tools) =>
  inPanel(
    `await new Promise((attached) => {
      window.outcome = top.withDebugger(() => new Promise(attached)).catch(({ message }) => message);
    })`,
    where,
  );

beforeAll(async () => {
  [browser, server] = await Promise.all([sharedExtension(), startServer()]);
  tools = await borrowInspection(server.page(""));
  await exposeHost(tools);
});
beforeEach(() => tools.goto(server.page("<p>text")));
afterEach(() => expect.poll(() => isDebuggerAttached(tools)).toBe(false));
afterAll(() => Promise.all([tools?.close(), server?.close()]));

test("is attached for the length of the work, also when that nests or throws", async () => {
  const used = await inPanel(`return top.withDebugger(async (cdp) => {
    await top.withDebugger(async () => {});
    return (await cdp.send("Runtime.getHeapUsage")).usedSize;
  })`);
  expect(used).toBeGreaterThan(0);
  expect(await isDebuggerAttached(tools)).toBe(false);
  await expect(
    inPanel("await top.withDebugger(async () => { throw new Error('broken scan') })"),
  ).rejects.toThrow("broken scan");
  expect(await isDebuggerAttached(tools)).toBe(false);
});

test("collects garbage by the time it answers", async () => {
  await tools.evaluate("var kept = {}, refs = [new WeakRef(kept), new WeakRef({})]");
  await inPanel("await top.collectGarbage()");
  expect(await tools.evaluate("refs.map((ref) => ref.deref() !== undefined)")).toEqual([true, false]);
});

test("a collection does not keep the detached elements that it has seen", async () => {
  // One that was painted may be the largest contentful paint, which DevTools itself keeps.
  await tools.evaluate(`var kept = document.createElement("p"), ref = new WeakRef(kept)`);
  const isAlive = () => tools.evaluate("ref.deref() !== undefined");
  await inPanel(
    "await new Promise((attached) => top.withDebugger(() => new Promise((end) => attached(window.end = end))))",
  );
  await inPanel("await top.collectGarbage()");
  expect(await isAlive()).toBe(true);
  await tools.evaluate("kept = null");
  await inPanel("await top.collectGarbage()");
  const survives = await isAlive();
  await inPanel("end()");
  expect(survives).toBe(false);
});

test("a collection ends also where a removed tree is too deep for the browser to describe", async () => {
  await tools.evaluate(`var kept = document.querySelector("p"), ref = new WeakRef({});
    kept.innerHTML = "<span>".repeat(120);
    kept.remove()`);
  await inPanel("await top.collectGarbage()");
  expect(await tools.evaluate("ref.deref()")).toBeUndefined();
});

test("a collection by query spares a page whose WebAssembly table has empty slots", async () => {
  await tools.evaluate(`var table = ${EXPORTED_TABLE}, ref = new WeakRef({});
    document.body.innerHTML = "<br>".repeat(20000)`);
  await inPanel("await top.collectGarbage()");
  expect(await tools.evaluate("[String(ref.deref()), table.get(0)]")).toEqual(["undefined", null]);
});

test("explains a detach, and then a refusal, on a page that extensions cannot enter", async () => {
  await inPanel("window.earlier = top");
  await holdDebugger();
  await tools.page.goto("chrome://version/");
  expect(await inPanel("return outcome")).toMatch(/^The debugger detached because the tab/);
  await expect(inPanel("await earlier.withDebugger(async () => {})")).rejects.toThrow(
    "refused to attach the debugger",
  );
});

test("is released when the service worker stops", async () => {
  await holdDebugger();
  await stopServiceWorker(browser);
  expect(await inPanel("return outcome")).toMatch(/stopped Keyhole's service worker/);
});

describe("a second DevTools window, opened dark on a page that has already run", () => {
  const pageOf = (name) =>
    server.page(
      `<script>var ${name}Map = new Map()</script><iframe srcdoc="<script>var who = '${name}'</script>"></iframe>`,
    );
  let other: Inspection;
  let otherUrl: string;
  beforeAll(async () => {
    otherUrl = pageOf("second");
    other = await browser.inspect(otherUrl, { theme: "dark" });
    await exposeHost(other);
  });
  afterAll(() => other?.close());

  test("starts dark, and shows what happened before it opened", async () => {
    await other.panel.getByRole("row", { name: /secondMap/ }).waitFor();
    expect(await other.panel.evaluate("getComputedStyle(document.body).colorScheme")).toBe("dark");
  });

  test("does not mix with another tab of the site", async () => {
    const url = pageOf("first");
    await tools.goto(url);
    const read = `return [(await call(top, "page")).url, await (await context("srcdoc frame")).evaluate("who")]`;
    expect(await inPanel(read)).toEqual([url, "first"]);
    expect(await inPanel(read, other)).toEqual([otherUrl, "second"]);
  });

  test("releases the debugger when it closes in the middle of the work", async () => {
    await holdDebugger(other);
    const tabId = await inPanel("return chrome.devtools.inspectedWindow.tabId", other);
    const command = () =>
      browser.popup.evaluate(
        `chrome.debugger.sendCommand({ tabId: ${tabId} }, "Runtime.getHeapUsage").then(() => "attached", String)`,
      );
    expect(await command()).toBe("attached");
    await other.frontend.close();
    await expect.poll(command).toMatch(/not attached/);
  });
});

test("a position opens in Sources, by its original where DevTools has that", async () => {
  const map = {
    version: 3,
    sources: ["app.ts"],
    sourcesContent: ["// one\n// two\nlet app: 1;"],
    mappings: "AAEA",
  };
  const url = server.serve("/app.js", "let app;\n//# sourceMappingURL=app.js.map");
  server.serve("/app.js.map", JSON.stringify(map));
  await tools.goto(server.page('<script src="/app.js"></script>'));
  const openFile = () => tools.frontend.locator(".tabbed-pane-header-tab.selected").allTextContents();
  const open = (original) =>
    inPanel(`await host.openSource(${JSON.stringify({ url, line: 1, column: 1, original })})`);

  await expect
    .poll(() => open({ url: server.url("/app.ts"), line: 3, column: 1 }).then(openFile))
    .toContain("app.ts");
  await tools.frontend.getByText("Line 3, Column 1").waitFor();
  expect(await tools.shownPanel()).toBe("sources");

  const tabs = browser.context.pages().length;
  const forged = { url: server.url("/forged.js"), line: 1, column: 1 };
  await expect(inPanel(`await host.openSource(${JSON.stringify(forged)})`)).rejects.toThrow(
    "does not have this file",
  );
  expect(browser.context.pages()).toHaveLength(tabs);
  expect(server.requests).not.toContain("/forged.js");
});

test("revealing a collected value says so", async () => {
  await expect(inPanel("await top.reveal(999999)")).rejects.toThrow("garbage-collected");
});
