import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import type { ExtensionBrowser, Inspection } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection, sharedExtension } from "../support/shared-devtools.ts";
import { exposeHost } from "./host-in-panel.ts";

let browser: ExtensionBrowser;
let tools: Inspection;
let site: TestServer;
/** Serves the site's scripts. */
let cdn: TestServer;
/** Has nothing to do with the site. */
let intranet: TestServer;

const CORS = { "access-control-allow-origin": "*" };
const load = (url, label = "top frame") =>
  tools.panel.evaluate(
    `context(${JSON.stringify(label)}).then((found) => found.loadText(${JSON.stringify(url)}))`,
  );
const redirect = (server, path, location) =>
  server.route(path, (_, response) => response.writeHead(302, { location, ...CORS }).end());
const echoCookie = (server, path) =>
  server.route(path, ({ headers }, response) =>
    response.writeHead(200, CORS).end(`cookie ${headers.cookie}`),
  );

beforeAll(async () => {
  [browser, site, cdn, intranet] = await Promise.all([
    sharedExtension(),
    startServer(),
    startServer(),
    startServer(),
  ]);
  cdn.serve("/library.js", "var library = 1;");
  intranet.serve("/secret", "the secret");
  tools = await borrowInspection(site.page(""));
  await exposeHost(tools);
});
beforeEach(async () => {
  await tools.goto(
    site.page(`<script src="${cdn.url("/library.js")}"></script><script>document.cookie = "user=1"</script>`),
  );
  intranet.requests.length = 0;
});
afterAll(() => Promise.all([tools, site, cdn, intranet].map((each) => each?.close())));

test("reads the page, its scripts from any origin, and its own source maps behind its cookies", async () => {
  expect(await load(tools.page.url())).toContain("document.cookie");
  expect(await load(cdn.url("/library.js"))).toBe("var library = 1;");
  await tools.evaluate("void (fetch = () => { window.noticed = true })");
  expect(await load(echoCookie(site, "/app.js.map"))).toBe("cookie user=1");
  expect(await tools.evaluate("window.noticed")).toBeUndefined();
  expect(await load(site.url("/missing.map"))).toBe(null);
});

test("reads another origin's map only where CORS and the page's CSP allow, and without cookies", async () => {
  expect(await load(echoCookie(cdn, "/open.map"))).toBe("cookie undefined");
  expect(await load(cdn.serve("/closed.map", "{}"))).toBe(null);

  const csp = { "content-security-policy": "connect-src 'self'" };
  await tools.goto(site.page(`<script src="${cdn.url("/library.js")}"></script>`, csp));
  expect(await load(cdn.serve("/forbidden.map", "{}", CORS))).toBe(null);
  expect(cdn.requests).not.toContain("/forbidden.map");
});

test("asks for the site's own map only where its CSP lets the page do so", async () => {
  await tools.goto(site.page("", { "content-security-policy": "default-src 'self'" }));
  expect(await load(site.serve("/allowed.map", "{}"))).toBe("{}");

  const meta = `<meta http-equiv="content-security-policy" content="connect-src ${site.url("/api/")}">`;
  for (const url of [site.page("", { "content-security-policy": "default-src 'none'" }), site.page(meta)]) {
    await tools.goto(url);
    expect(await load(site.serve("/own.map", "{}"))).toBe(null);
  }
  expect(site.requests).not.toContain("/own.map");
});

test("sends nothing to an origin that gave the page no script, directly or by redirect", async () => {
  const secret = intranet.url("/secret");
  for (const url of [secret, redirect(site, "/hop", secret), redirect(cdn, "/hop", secret)]) {
    expect(await load(url)).toBe(null);
  }
  expect(intranet.requests).toEqual([]);
});

test("reads no file and nothing of the extension", async () => {
  for (const url of [
    import.meta.url,
    `chrome-extension://${browser.extensionId}/manifest.json`,
    "not a URL",
  ]) {
    expect(await load(url)).toBe(null);
  }
});

test("a frame does not load with the rights of the page around it", async () => {
  await browser.track(cdn.origin);
  await tools.goto(site.page(`<iframe src="${cdn.serve("/widget.html", "<p>widget")}"></iframe>`));
  const account = site.serve("/account", "private");
  expect(await load(account, `frame widget.html (${new URL(cdn.origin).host})`)).toBe(null);
  expect(site.requests).not.toContain("/account");
  expect(await load(account)).toBe("private");
});

test("a page does not load with the rights of the page that follows it", async () => {
  await tools.panel.evaluate("context().then((found) => { window.left = found })");
  await tools.goto(intranet.page(""), { tracked: false });
  for (const url of [intranet.url("/secret"), site.url("/package.json")]) {
    expect(await tools.panel.evaluate(`left.loadText("${url}")`)).toBe(null);
  }
  expect(intranet.requests).not.toContain("/secret");
});

test("a forged stack makes the panel ask nothing of the origin that it names", async () => {
  const forged = `var forgedMap = new Map([[1, 1]]);\n//# sourceURL=${intranet.url("/secret")}`;
  await tools.evaluate(`eval(${JSON.stringify(forged)})`);
  await tools.panel.getByRole("row", { name: /secret:1/ }).waitFor();
  expect(intranet.requests).toEqual([]);
});

const LARGE = "größe €".repeat(400_000);

test.each([
  ["as a Blob", "nativeFetch(url)"],
  ["in parts, where the browser keeps the Blob from the panel", "Promise.reject(new TypeError())"],
])("a large map arrives whole %s, and leaves nothing in the page", async (_, answer) => {
  await tools.panel.evaluate(`window.nativeFetch = fetch; window.asked = [];
    void (fetch = (url) => /^blob:/.test(url) ? (asked.push(url), ${answer}) : nativeFetch(url))`);
  onTestFinished(() => tools.panel.evaluate("void (fetch = nativeFetch)"));
  await tools.evaluate("void (URL.createObjectURL = URL.revokeObjectURL = () => { throw new Error() })");
  const symbols = () => tools.evaluate("Object.getOwnPropertySymbols(window).length");
  const before = await symbols();
  expect((await load(site.serve("/large.map", LARGE))) === LARGE).toBe(true);
  expect(await symbols()).toBe(before);
  const asked = await tools.panel.evaluate("asked");
  expect(asked).toEqual([expect.stringContaining(`blob:${site.origin}/`)]);
  expect(await tools.evaluate(`fetch("${asked[0]}").then(() => "kept", () => "revoked")`)).toBe("revoked");
});

test("a forged Blob URL is not requested", async () => {
  await tools.evaluate(`void Object.defineProperty(Object.prototype, "then", {
    get() { if (this.blobUrl) this.blobUrl = "${intranet.url("/secret")}" },
  })`);
  expect(await load(site.serve("/large.map", LARGE))).toBe(null);
  expect(intranet.requests).toEqual([]);
});

test("a response without end is cut off", async () => {
  const megabyte = Buffer.alloc(2 ** 20, "a");
  let sent = 0;
  const url = site.route("/endless.map", (_, response) => {
    const pump = () => response.write(megabyte, (error) => !error && ++sent && pump());
    pump();
  });
  expect(await load(url)).toBe(null);
  expect(sent).toBeLessThan(100);
});

test("a script is read from the page while DevTools is too busy to answer", async () => {
  const url = site.serve("/app.js", "var app = 1;");
  await tools.goto(site.page(`<script src="${url}"></script>`));
  await tools.panel.evaluate(`{
    const { inspectedWindow } = chrome.devtools;
    const { getResources } = inspectedWindow;
    const free = new Promise((resolve) => { window.freeDevTools = resolve });
    inspectedWindow.getResources = (answer) => void free.then(() => getResources.call(inspectedWindow, answer));
  }`);
  onTestFinished(() => tools.panel.evaluate("freeDevTools()"));
  expect(await load(url)).toBe("var app = 1;");
});
