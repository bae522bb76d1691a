import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { requestScript } from "../../cli/browser/extension-scripts.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { bundleOf } from "../components/builds.ts";
import { BROWSED, BROWSED_LEAKS, browse } from "../resources/resource-page.ts";
import { startWebpack } from "../sources/dev-servers.ts";
import { HOT, list } from "../sources/hot-app.ts";
import { type Firefox, findFirefox, startFirefox } from "../support/firefox.ts";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { startServer, type TestServer } from "../support/server.ts";

const executable = findFirefox();
if (!executable)
  console.warn("Skipping the Firefox tests: install Firefox, or set KEYHOLE_FIREFOX to its path.");

describe.skipIf(!executable && !process.env.CI)("the Firefox panel", () => {
  let firefox: Firefox;
  let server: TestServer;

  const panelText = () => firefox.inPanel("return document.body.innerText");
  const findings = () =>
    firefox.inPanel("return [...document.querySelectorAll('article')].map((each) => each.innerText)");
  const press = (name) => firefox.click("button:not([aria-disabled])", name);
  const textsOf = (selector) =>
    firefox.inPanel(
      `return [...document.querySelectorAll(${JSON.stringify(selector)})].map((each) => each.textContent)`,
    );
  const leakPage = (cleanUp) => `<script>var early = "__KEYHOLE__" in window;
    const rowsByElement = new Map();
    function churn() {
      for (let index = 0; index < 30; index++) {
        const row = document.body.appendChild(document.createElement("p"));
        rowsByElement.set(row, index);
        row.remove();
        ${cleanUp}
      }
    }</script><body>`;

  beforeAll(async () => {
    await buildStale("firefox");
    server = await startServer();
    firefox = await startFirefox(executable);
    await firefox.goto(
      server.page(leakPage(""), {
        "content-security-policy": "default-src 'self'; script-src 'unsafe-inline'",
      }),
    );
    await firefox.showPanel();
  });
  afterAll(() => Promise.all([firefox?.close(), server?.close()]));

  test("opts a site in, then names a planted leak as suspected", async () => {
    expect(await firefox.inPage("return early")).toBe(false);
    await press("Track this site");
    await expect.poll(() => firefox.inPage("return early")).toBe(true);
    await expect.poll(panelText).toContain("rowsByElement");
    await firefox.inPage("churn()");
    await press("Leaks");
    await expect.poll(findings).toEqual([expect.stringMatching(/rowsByElement.*page-1\.html:2/s)]);
    expect(await findings()).toEqual([expect.stringContaining("Suspected")]);
  });

  test("fetches nothing from an origin that a forged stack names", async () => {
    const other = await startServer();
    onTestFinished(() => other.close());
    const forged = `var forgedMap = new Map([[1, 1]]);\n//# sourceURL=${other.url("/secret.js")}`;
    await firefox.goto(server.page(`<script src="${server.serve("/forged.js", forged)}"></script>`));
    await press("Collections");
    await expect.poll(panelText).toContain("secret.js:1");
    expect(other.requests).toEqual([]);
  });

  test("stays quiet on the clean twin", async () => {
    await firefox.goto(
      server.page(leakPage("rowsByElement.delete(row); (window.control ??= new Set()).add(row);")),
    );
    await firefox.inPage("churn()");
    await press("Collections");
    await expect.poll(panelText).toContain("rowsByElement");
    await press("Leaks");
    // The control's finding shows that the page has been judged.
    await expect.poll(findings).toEqual([expect.stringContaining("control")]);
  });

  test("hunts by hand with the probe alone, and gives the reason for what it cannot do", async () => {
    await firefox.goto(
      server.page(
        `<script>const visits = new Map(); function step() { visits.set(document.createElement("p"), 1); }</script>`,
      ),
    );
    await press("Collections");
    await expect.poll(panelText).toContain("visits");
    await press("Hunt");
    await expect
      .poll(panelText)
      .toMatch(/Recording and exploring need Chrome.*The deep scan needs Chrome or Edge/s);
    await press("Start");
    for (let cycle = 0; cycle <= 4; cycle++) {
      await expect.poll(panelText).toContain(cycle === 0 ? "in the page once" : `Repeat ${cycle} of 4`);
      await firefox.inPage("step()");
      await press("Done");
    }
    await expect.poll(panelText).toContain("after 4 cycles");
    expect(await panelText()).toMatch(
      /1 confirmed leak.*Only what the probe sees.*visits.*gains 1 entry each cycle/s,
    );
  });

  test("finds evaluated modules in webpack's bundle and updates", async () => {
    const webpack = await startWebpack(HOT, "eval-source-map");
    // Firefox tracks every port of a host.
    await firefox.goto(webpack.url);
    await press("Collections");
    const table = async () => (await textsOf("[role=row]")).join("\n");
    await expect.poll(table).toMatch(/^rowsMap.*list\.js:1your code/m);
    await webpack.save("list.js", list("shownRows", 2));
    await expect.poll(table).toMatch(/^shownRowsMap.*list\.js:3your code/m);
  });

  test("reads a source map of some megabytes", async () => {
    const source = `const rowsById = new Map([[1, 1]]);\n// ${"größe €".repeat(300_000)}`;
    const map = { version: 3, sources: ["rows.js"], sourcesContent: [source], names: [], mappings: "AAAA" };
    server.serve("/large.js.map", JSON.stringify(map));
    const script = server.serve("/large.js", "var r = new Map([[1, 1]]);\n//# sourceMappingURL=large.js.map");
    await firefox.goto(server.page(`<script src="${script}"></script>`));
    await press("Collections");
    await expect.poll(async () => (await textsOf("[role=row]")).join("\n")).toContain("rows.js:1");
  });

  test("asks for site access that was withdrawn", async () => {
    await firefox.inBrowserWindow(`
      const { ExtensionPermissions } = ChromeUtils.importESModule("resource://gre/modules/ExtensionPermissions.sys.mjs");
      const { extension } = WebExtensionPolicy.getByID("keyhole@devtools");
      await ExtensionPermissions.remove(extension.id, { permissions: [], origins: ["http://*/*", "https://*/*"] }, extension);`);
    await firefox.goto(server.page("<script>var allowedMap = new Map([[1, 1]])</script>"));
    await press("Collections");
    await press("Allow access");
    await firefox.clickInNewTab();
    await expect.poll(panelText).toContain("allowedMap");
  });

  test("shows directives", async () => {
    await firefox.goto(
      server.page(`<script>customElements.define("todo-row", class extends HTMLElement { connectedCallback() {} })</script>
        <todo-row></todo-row>`),
    );
    await press("Directives");
    await expect.poll(panelText).toContain("todo-row");
  });

  test("hides a constructor in legacy mode", async () => {
    const track = (hidden) => firefox.inPanel(`await ${requestScript("track", server.origin, { hidden })}`);
    await track(["WeakMap"]);
    onTestFinished(() => track([]));
    await firefox.goto(server.page("<script>var seen = [typeof WeakMap, typeof Map]</script>"));
    expect(await firefox.inPage("return seen")).toEqual(["undefined", "function"]);
  });

  test("shows shims", async () => {
    await firefox.goto(leakCaseUrl(server, "jquery1-cache", "leaky"));
    await firefox.inPage(`await ${runCycles(3)}`);
    await press("Shims");
    await expect.poll(panelText).toMatch(/jQuery\.cache/);
  });

  test("names and places a minified component", async () => {
    const script = await bundleOf(server, { entry: "router.jsx" });
    await firefox.goto(server.page(`<div id="host"></div><script src="${script}"></script>`));
    await press("Directives");
    await expect
      .poll(() => textsOf("[role=grid][aria-label=Directives] [aria-selected]"))
      .toEqual([expect.stringMatching(/^Inbox.*router\.jsx:4$/)]);
  });

  test("suspects the same resources as Chromium's", async () => {
    await firefox.goto(server.page(`<body><script>${BROWSED}\n${browse()}</script>`));
    await press("Leaks");
    const names = BROWSED_LEAKS.map((leak) => expect.stringContaining(leak.slice(leak.indexOf(" ") + 1)));
    await expect
      .poll(() => textsOf("article h2"), { timeout: 60_000 })
      .toEqual(expect.arrayContaining(names));
    expect(await textsOf("article h2")).toHaveLength(names.length);
  });

  test("disables what needs Chromium, with the reason", async () => {
    const read = (selector, property) =>
      firefox.inPanel(`return document.querySelector(${JSON.stringify(selector)})?.${property}`);
    const url = server.page("<script>const seen = new Set();</script>");
    await firefox.goto(url);
    await press("Collections");
    await expect
      .poll(() => read(`[role=gridcell] [title^="${url}"]`, "title"))
      .toMatch(/Firefox does not let.*open a file/);
    expect(await read("[role=gridcell] button", "tagName")).toBeNull();

    await firefox.click("[aria-label='Collect garbage']");
    await expect
      .poll(() => read("[role=status]", "innerText"))
      .toMatch(/^Invited a garbage collection\. Firefox/);

    await firefox.click("[aria-label='Site settings']");
    await expect.poll(() => read("dialog", "innerText")).toMatch(/Tracking workers needs Chrome or Edge/);
    expect(await read("dialog input", "disabled")).toBe(true);
  });
});
