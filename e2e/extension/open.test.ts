import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { KEYHOLE } from "../cli/run-cli.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { openedWindow } from "./opened-window.ts";

let server: TestServer;

const run = (args) =>
  promisify(execFile)(process.execPath, [KEYHOLE, ...args], {
    env: { ...process.env, CI: "1", DISPLAY: "", WAYLAND_DISPLAY: "" },
  });

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.close());

describe("with a display", () => {
  test("a URL opens tracked, with DevTools on the panel, until the browser is closed", async () => {
    const url = server.page("<script>const sessionsById = new Map([[1, 1]])</script>");
    // As from http to https: the site answers under another origin than the one typed.
    const entrance = await startServer();
    onTestFinished(() => entrance.close());
    const typed = entrance.route("/", (_, response) => response.writeHead(302, { location: url }).end());
    const opened = await openedWindow(process.execPath, [KEYHOLE, typed.replace("http://", "")]);
    expect(opened.page.url()).toBe(url);
    expect(await opened.page.evaluate("navigator.webdriver")).toBe(false);
    await opened.panel.getByRole("row", { name: /sessionsById/ }).waitFor({ timeout: 60_000 });

    (await opened.browser.newBrowserCDPSession()).send("Browser.close").catch(() => undefined);
    expect(await opened.exitCode()).toBe(0);
    expect(await opened.profiles()).toEqual([]);
  });
});

describe("with no display", () => {
  test("a URL is watched, and its leak printed with its line", async () => {
    const url = server.page(`<body><script>
      const toasts = new Set();
      setInterval(() => { const toast = document.body.appendChild(document.createElement("p")); toasts.add(toast); toast.remove() }, 50);
    </script>`);
    expect((await run([url])).stdout).toMatch(/toasts.*page-\d+\.html:2/s);
  });

  test("a URL that does not load is reported", async () => {
    const stopped = await startServer();
    await stopped.close();
    await expect(run([stopped.origin])).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining("ERR_CONNECTION_REFUSED"),
    });
  });
});
