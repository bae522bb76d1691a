import { afterAll, beforeAll, expect, test } from "vitest";
import { axeViolations, type Inspection } from "../support/devtools.ts";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection } from "../support/shared-devtools.ts";
import { packageTag, withRemoved } from "./shim-rig.ts";

let server: TestServer;
let tools: Inspection;

beforeAll(async () => {
  server = await startServer();
  tools = await borrowInspection(server.page("<p>Nothing here</p>"));
  await tools.panel.getByRole("tab", { name: /Shims/ }).click();
});
afterAll(async () => {
  expect(tools.errors).toEqual([]);
  await Promise.all([tools?.close(), server?.close()]);
});

const button = (name) => tools.panel.getByRole("button", { name, exact: true });
const shimRow = (name) => tools.panel.getByRole("grid", { name: "Shims" }).getByRole("row", { name });
const details = () => tools.panel.getByRole("region", { name: "Shim details" });
const textsOf = (locator) =>
  locator.allInnerTexts().then((texts) => texts.map((text) => text.replace(/\s+/g, " ").trim()));

test("says what to do where there are no shims", async () => {
  await tools.panel.getByRole("heading", { name: "No shims found" }).waitFor();
  expect(await axeViolations(tools.panel)).toEqual([]);
});

test.each([
  [
    "es6-collections",
    /WeakMap.*Parallel arrays.*Keeps every key/,
    "WeakMap._keys",
    /<p>.*detached.*\d+ s ?es6-collections.html:16/,
  ],
  [
    "weakmap-polyfill",
    /WeakMap.*\[key, value\].*Values outlive/,
    "_WeakMap_…",
    /<div id="host">.*width: 1.*map gone.*\d+ s ?weakmap-polyfill.html:14/,
  ],
  [
    "jquery1-cache",
    /jQuery.cache.*central cache/,
    "jQuery.cache",
    /<section>.*detached.*\d+ s ?jquery1-cache.html:14/,
  ],
])("blames the store on %s and lists its keys, and is quiet on the twin", async (name, row, culprit, key) => {
  await tools.goto(leakCaseUrl(server, name, "leaky"));
  await tools.evaluate(runCycles(8));
  // No garbage collection is forced: the panel has to settle its doubts by itself.
  await shimRow(row).getByRole("img", { name: "Suspected leak" }).waitFor();
  await shimRow(row).getByRole("gridcell").first().click();
  await expect.poll(() => details().getByRole("note").innerText()).toContain(culprit);
  const keys = details().getByRole("tree", { name: "Suspected keys" }).getByRole("treeitem");
  await expect.poll(() => textsOf(keys)).toEqual(Array(8).fill(expect.stringMatching(key)));

  await tools.goto(leakCaseUrl(server, name, "fixed"));
  await tools.evaluate(runCycles(8));
  // A shim that is surely leaking shows when the panel has had its chance with the twin.
  await tools.evaluate(`window.sure = { keys_: [], get() {}, has() {}, delete() {}, set(key) { this.keys_.push(key) } };
    sure.values_ = []; ${withRemoved(5, "(item) => { sure.set(item); sure.values_.push(1) }")}`);
  await shimRow(/keys_/).getByRole("img", { name: "Suspected leak" }).waitFor();
  expect(await tools.panel.getByRole("img", { name: "Suspected leak" }).count()).toBe(1);
});

test("a deep scan adds a store that is private to a closure, which works by keyboard", async () => {
  const bundle = await server.bundle("e2e/shims/fixtures/specimens.ts");
  await tools.goto(
    server.page(`<script src="${bundle}"></script><script>const map = bundle.ParallelArrayMap();
      map.set(document.documentElement, 0); ${withRemoved(60, "(item, n) => map.set(item, n)")}</script>`),
  );
  await tools.panel.getByRole("heading", { name: "No shims found" }).waitFor();
  await button("Deep scan").click();
  await shimRow(/Parallel arrays/)
    .getByRole("img", { name: "Suspected leak" })
    .waitFor();

  await tools.panel.getByRole("grid", { name: "Shims" }).press("ArrowDown");
  await details().getByRole("button", { name: "Suspected keys (60)" }).waitFor();
  for (const [theme, width] of [
    ["dark", 500],
    ["light", 1200],
  ]) {
    await tools.setTheme(theme);
    await tools.setSize(width);
    await tools.panel.locator(`html[data-theme=${theme}]`).waitFor();
    expect(await axeViolations(tools.panel)).toEqual([]);
  }
  await button("Next keys").click();
  await expect.poll(() => details().getByRole("treeitem").count()).toBe(10);
  await details().getByRole("checkbox", { name: "All keys" }).press("Space");
  await details().getByRole("button", { name: "Keys (61)" }).waitFor();
  await details().getByRole("button", { name: "Show source" }).click();
  await expect.poll(() => tools.shownPanel()).toBe("sources");
  await tools.showPanel();

  await tools.panel.getByRole("searchbox", { name: "Filter shims" }).fill("buckets");
  await button("Clear filter").click();
  await shimRow(/Parallel arrays/).waitFor();
});

test("legacy mode makes a site's polyfill install, is marked while on, and offers it for audit", async () => {
  await tools.goto(
    server.page(`${packageTag("weakmap-polyfill/weakmap-polyfill.js")}<script>
      const sizes = new WeakMap().set(document.documentElement, 1), names = new Map([[1, 1]]);</script>`),
  );
  await tools.panel.getByRole("heading", { name: "No shims found" }).waitFor();
  await button("Legacy mode…").click();
  await tools.panel.getByRole("checkbox", { name: "WeakSet" }).check();
  expect(await axeViolations(tools.panel)).toEqual([]);
  await button("Hide and reload").click();

  await shimRow(/WeakMap.*\[key, value\]/)
    .getByRole("gridcell")
    .first()
    .click();
  await tools.panel.getByText("native WeakMap and WeakSet are hidden").waitFor();
  expect(await tools.evaluate("[WeakMap._polyfill, typeof WeakSet, names.size]")).toEqual([
    true,
    "undefined",
    1,
  ]);
  await button("Audit this shim").click();
  await tools.panel
    .getByRole("region", { name: "Audit", exact: true })
    .getByRole("button", { name: "Run audit" })
    .waitFor();

  await button("Legacy mode: on").click();
  await button("Turn off and reload").click();
  await tools.panel.getByRole("heading", { name: "No shims found" }).waitFor();
  expect(await tools.evaluate("typeof WeakSet")).toBe("function");
});
