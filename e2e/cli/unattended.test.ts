import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, readdir } from "node:fs/promises";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { USUAL_SCREEN } from "../../cli/browser/piped-tab.ts";
import { openUnattended, type UnattendedTab } from "../../cli/browser/unattended.ts";
import { PageLink } from "../../cli/check/page-link.ts";
import { requestText } from "../../cli/check/page-request.ts";
import { newTab } from "../support/light-browser.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { KEYHOLE, useWorkspace } from "./run-cli.ts";

const { path } = useWorkspace();
const LIMIT_MS = 60_000;

let server: TestServer;
let opened: UnattendedTab;
beforeAll(async () => {
  [server, opened] = await Promise.all([startServer(), openUnattended({ sandbox: false }, console.error)]);
});
afterAll(() => Promise.all([opened.close(), server.close()]));

async function visit(html) {
  expect(await opened.tab.goto(server.page(html), LIMIT_MS)).toBe(200);
  return PageLink.open(opened.tab, LIMIT_MS);
}

test("a page's dialogs are dismissed, and it has the screen that was asked for", async () => {
  await opened.tab.resize({ ...USUAL_SCREEN, width: 900, deviceScaleFactor: 2, hasTouch: true });
  const link = await visit("<script>alert(1); window.answer = confirm('Sure?')</script>");
  expect(
    await link.evaluate("[answer, innerWidth, innerHeight, devicePixelRatio, navigator.maxTouchPoints > 0]"),
  ).toEqual([false, 900, 720, 2, true]);
});

test("so are a popup's", async () => {
  const link = await visit(
    "<script>const popup = open(); window.answer = popup.confirm(); popup.close()</script>",
  );
  expect(await link.evaluate("answer")).toBe(false);
});

test("a download is refused", async () => {
  const link = await visit(`<a download href="${server.serve("/report.csv", "a,b")}"></a>`);
  const states = [];
  link.on("Page.downloadProgress", ({ state }) => state !== "inProgress" && states.push(state));
  await link.send("Page.enable");
  await link.evaluate("document.links[0].click()");
  await expect.poll(() => states[0]).toBe("canceled");
});

test("a page that leads on to another is followed until that one has loaded", async () => {
  const next = server.page(`<script src="${server.serve("/next.js", "window.isThere = true")}"></script>`);
  const link = await visit(`<script>location.replace("${next}")</script>`);
  expect(await link.evaluate("[isThere, document.readyState]")).toEqual([true, "complete"]);
});

test("a page that never loads is given up", async () => {
  const page = server.page(`<img src="${server.route("/never", () => {})}">`);
  const tab = await newTab();
  onTestFinished(() => tab.close());
  await expect(tab.goto(page, 500)).rejects.toThrow("It did not load within 0.5 s.");
});

test("a request's text arrives whole, also where a chunk ends inside a character", async () => {
  const link = await visit("");
  const { frameTree } = await link.send("Page.getFrameTree");
  const world = await link.send("Page.createIsolatedWorld", { frameId: frameTree.frame.id });
  const text = "€".repeat(1_500_000);
  const read = (url) => requestText(link, world.executionContextId, url);
  expect((await read(server.serve("/wide.js.map", `\ufeff${text}`))) === text).toBe(true);
  expect(await read(server.serve("/empty.js.map", ""))).toBeNull();
  expect(await read(server.url("/nothing"))).toBeNull();
});

test("a crash fails the command that was waiting", async () => {
  const link = await visit("");
  await expect(link.send("Page.crash")).rejects.toThrow("The page crashed");
});

test("a crash while the heap is listed says what can cause that", async () => {
  const crashes = [];
  const tab = {
    attach: async () => ({ send: () => new Promise(() => {}) }),
    onCrash: (listener) => crashes.push(listener),
  };
  const listing = (await PageLink.open(tab, 1_000)).send("Runtime.queryObjects");
  crashes[0]();
  await expect(listing).rejects.toThrow("WebAssembly");
});

test("Ctrl+C ends a check with 130, and leaves no profile", async () => {
  await mkdir(path("temporary"));
  const profiles = async () =>
    (await readdir(path("temporary"))).filter((name) => name.startsWith("keyhole"));
  const env = {
    ...process.env,
    TMPDIR: path("temporary"),
    KEYHOLE_BROWSER: process.env.KEYHOLE_LIGHT_BROWSER,
  };
  const step = 'fetch("/stepped").then(() => new Promise(() => {}))';
  const child = spawn(process.execPath, [KEYHOLE, "check", server.page(""), "--step", step], { env });
  await expect.poll(() => server.requests).toContain("/stepped");
  expect(await profiles()).toHaveLength(1);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(await profiles()).toEqual([]);
});
