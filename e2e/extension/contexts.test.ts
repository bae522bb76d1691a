import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { until } from "../../cli/browser/until.ts";
import type { ExtensionBrowser, Inspection } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection, sharedExtension } from "../support/shared-devtools.ts";
import { exposeHost, isDebuggerAttached, stopServiceWorker } from "./host-in-panel.ts";

let browser: ExtensionBrowser;
let server: TestServer;
let tools: Inspection;
let otherOrigin: string;
const inPanel = (script) => tools.panel.evaluate(`(async () => { ${script} })()`);
const listed = () =>
  inPanel(
    "return (await host.contexts()).map(({ label, tracked }) => label + (tracked ? '' : ' untracked'))",
  );

beforeAll(async () => {
  [browser, server] = await Promise.all([sharedExtension(), startServer()]);
  otherOrigin = server.origin.replace("127.0.0.1", "localhost");
  tools = await borrowInspection(server.page("<p>start"));
  await exposeHost(tools);
});
afterAll(() => Promise.all([tools?.close(), server?.close()]));

describe("frames", () => {
  const body = (name) =>
    `<p id=${name}>text</p><script>var who = '${name}', early = !!this.__KEYHOLE__</script>`;
  let foreign: string;
  let names: Record<string, string>;

  beforeAll(async () => {
    const csp = { "content-security-policy": "script-src 'unsafe-inline'" };
    server.serve("/same.html", body("same"), csp);
    server.serve("/foreign.html", body("foreign"), csp);
    foreign = `frame foreign.html (${new URL(otherOrigin).host})`;
    names = {
      "top frame": "top",
      "frame same.html": "same",
      "srcdoc frame": "first",
      "srcdoc frame 2": "second",
      "blank frame": "blank",
      [foreign]: "foreign",
    };
    const page = `${body("top")}<iframe src="/same.html"></iframe>
      <iframe srcdoc="${body("first")}"></iframe><iframe srcdoc="${body("second")}"></iframe>
      <iframe></iframe><iframe src="${otherOrigin}/foreign.html"></iframe>
      <script>
        Object.assign(frames[3], { who: "blank", early: !!frames[3].__KEYHOLE__ });
        frames[3].document.body.innerHTML = "<p id=blank>text</p>";
      </script>`;
    await tools.goto(server.page(page, csp));
  });

  test("a cross-origin frame is listed, and left alone until it is opted in", async () => {
    await expect.poll(listed).toEqual(Object.keys(names).with(-1, `${foreign} untracked`));
    const frame = () => tools.page.frames().find((each) => each.url().startsWith(otherOrigin));
    expect(await frame().evaluate("'__KEYHOLE__' in window")).toBe(false);

    const reloaded = tools.page.waitForEvent("load");
    await inPanel(`await host.track((await context(${JSON.stringify(foreign)})).origin)`);
    await reloaded;
    await expect.poll(listed).toEqual(Object.keys(names));
  });

  test("each frame has its own probe from its first script, and is reached by every route", async () => {
    const pages = new Set();
    for (const [label, name] of Object.entries(names)) {
      const seen = await inPanel(`
        const frame = await context(${JSON.stringify(label)});
        return {
          page: JSON.parse(await frame.send("{}")).page,
          evaluated: await frame.evaluate("[who, early]"),
          debugged: await frame.withDebugger(async (cdp) =>
            (await cdp.send("Runtime.evaluate", { expression: "who", contextId: cdp.contextId })).result.value),
        }`);
      expect(seen).toMatchObject({ evaluated: [name, true], debugged: name });
      pages.add(seen.page);
    }
    expect(pages.size).toBe(6);
    expect(await isDebuggerAttached(tools)).toBe(false);
  });

  test("a node of any frame is revealed in Elements, and read back as the selection", async () => {
    for (const [label, name] of [...Object.entries(names), ["blank frame", "blank"]]) {
      const handle = await inPanel(`
        const frame = await context(${JSON.stringify(label)});
        const handle = await frame.evaluate("__KEYHOLE__.handle(document.getElementById('${name}'))");
        await frame.reveal(handle);
        return handle`);
      await expect
        .poll(() =>
          inPanel("const found = await host.selectedElement(); return [found?.context.label, found?.handle]"),
        )
        .toEqual([label, handle]);
    }
    expect(await tools.shownPanel()).toBe("elements");
    await tools.showPanel();
  });

  test("a frame that comes or goes is announced", async () => {
    await inPanel(`host.onSiteChanged(async () => { window.announced = (await host.contexts()).length })`);
    await expect.poll(() => inPanel("return window.announced")).toBe(6);
    await inPanel("window.gone = await context('frame same.html')");
    await tools.evaluate("document.querySelector('iframe').remove()");
    await expect.poll(() => inPanel("return window.announced")).toBe(5);
    expect(await inPanel("return gone.send('{}')")).toBe(null);
  });
});

test("a data frame is tracked with the page that made it", async () => {
  await tools.goto(server.page('<iframe src="data:text/html,text"></iframe>'));
  await expect.poll(listed).toEqual(["top frame", "data frame"]);
  expect(await inPanel('return (await call(await context("data frame"), "page")).url')).toMatch(/^data:/);
});

describe("workers", () => {
  let url: string;
  let isOptionOn = false;
  const replies = () => tools.evaluate("Promise.all(replies)");

  beforeAll(() => {
    for (const name of ["classic", "module"]) {
      server.route(`/${name}.js`, async (_, response) => {
        response.writeHead(200, { "content-type": "text/javascript" }).write("\n");
        // Playwright lets a new worker run at once, so on a busy machine its script could beat the probe.
        if (isOptionOn) await until("the worker", async () => (await listed()).includes(`worker ${name}.js`));
        response.end(`self.who = "${name}"; postMessage("__KEYHOLE__" in self); onmessage = () => {};`);
      });
    }
    url = server.page(`<script>
      var workers = ["classic", "module"].map((type) => new Worker("/" + type + ".js", { type }));
      var replies = workers.map((worker) => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))));
    </script>`);
  });

  test("are left alone by default", async () => {
    await tools.goto(url);
    expect(await replies()).toEqual([false, false]);
    expect(await listed()).toEqual(["top frame"]);
    expect(await isDebuggerAttached(tools)).toBe(false);
  });

  test("get the probe before their first script once the option is on", async () => {
    isOptionOn = true;
    const reloaded = tools.page.waitForEvent("load");
    await inPanel(`await host.track("${server.origin}", { workers: true })`);
    await reloaded;
    expect(await replies()).toEqual([true, true]);
    isOptionOn = false;
    expect((await listed()).sort()).toEqual(["top frame", "worker classic.js", "worker module.js"]);
    const seen = await inPanel(`
      const worker = await context("worker module.js");
      await worker.collectGarbage();
      return [await worker.evaluate("who"), await call(worker, "page"), await worker.loadText(worker.url)]`);
    expect(seen).toEqual([
      "module",
      expect.objectContaining({ url: server.url("/module.js") }),
      expect.stringContaining("postMessage"),
    ]);
    expect(seen[1].gcEpoch).toBeGreaterThan(0);
  });

  test("leave the list when they end, and return to it after the service worker stopped", async () => {
    await tools.evaluate("workers[0].terminate()");
    await expect.poll(listed).toEqual(["top frame", "worker module.js"]);
    await stopServiceWorker(browser);
    await expect.poll(listed).toEqual(["top frame", "worker module.js"]);
  });

  test("release the debugger when the option goes off", async () => {
    await inPanel(`await host.track("${server.origin}", { workers: false })`);
    await expect.poll(() => isDebuggerAttached(tools)).toBe(false);
  });
});

test("pages that extensions cannot enter are explained", async () => {
  const refused = await startServer();
  await refused.close();
  for (const [url, reason] of [
    ["chrome://version/", /keeps extensions out/],
    ["about:blank", /empty/],
    [import.meta.url, /Serve its folder over HTTP/],
    [refused.origin, /did not load/],
  ]) {
    await tools.page.goto(url).catch(() => undefined);
    await expect
      .poll(() => inPanel("return host.site()"))
      .toEqual({ state: "blocked", reason: expect.stringMatching(reason) });
    expect(await listed()).toEqual([]);
  }
});
