import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { leakCaseUrl } from "../support/leak-cases.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { useWorkspace } from "./run-cli.ts";

const { keyhole, write, path } = useWorkspace();
const SHORT = ["--iterations", "2", "--warm-up", "1"];

let server: TestServer;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

test("exits with 1 on a confirmed leak, prints it and saves a report that show prints again", async () => {
  const url = leakCaseUrl(server, "alpine-nested", "leaky");
  const args = ["check", url, "--ready", "ready", "--step", "step()", "--iterations", "3", "--warm-up", "2"];
  const { code, stdout, stderr } = await keyhole([...args, "--json", "reports/alpine.json"]);
  expect(stderr).toMatch(/Warming up\nTaking the baseline\nCycle 1 of 3\nCycle 2 of 3\nCycle 3 of 3\n/);
  expect(stdout).toMatch(/^1\. Confirmed: x-row .*Growth.*Remedy.*\n1 confirmed leak after 3 cycles\.\n$/s);
  expect(code).toBe(1);

  const report = JSON.parse(await readFile(path("reports/alpine.json"), "utf8"));
  expect(report).toMatchObject({
    format: "keyhole-report",
    version: 1,
    findings: [
      { kind: "directive-missing-unload", confidence: "confirmed", createdAt: { url, line: 18, column: 12 } },
    ],
  });
  expect(report.collections).toContainEqual(expect.objectContaining({ name: "dep", kind: "Set" }));
  expect(report.directiveEvents).toContainEqual(expect.objectContaining({ phase: "load" }));
  expect((await keyhole(["show", "reports/alpine.json"])).stdout).toContain(stdout);
});

test("exits with 0 on the clean twin", async () => {
  const url = leakCaseUrl(server, "alpine-nested", "fixed");
  const run = await keyhole(["check", url, "--ready", "ready", "--step", "step()", ...SHORT]);
  expect(run).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^No confirmed leak after \d+ cycles\.\n$/m),
  });
});

test("opens a local file with a module, leaves out what is ignored, and prints the page's text as text", async () => {
  await write(
    "app.js",
    `const notes = new Map(), known = [];
    window.step = () => {
      const note = document.createElement("p");
      note.title = "\\u001b[2J\\u009b31m";
      notes.set(note, location.search);
      known.push(1);
    };`,
  );
  await write("local page.html", '<script type="module" src="app.js"></script>');
  const args = ["check", "local page.html?mode=test", "--step", "step()", "--ignore", "known", ...SHORT];
  const { code, stdout } = await keyhole(args);
  expect(stdout).toMatch(/`notes` \(app\.js:1(:\d+)?\)/);
  expect(stdout).toContain('<p title="\\u001b[2J\\u009b31m"> → "?mode=test"');
  expect(stdout).toContain("Note: Ignored: known.\n\n1 confirmed leak");
  expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  expect(code).toBe(1);
});

test("asks for no source map that the page's CSP forbids", async () => {
  const requestsUnder = async (policy, name) => {
    const source = `const notes = []; window.step = () => notes.push(new Map());\n//# sourceMappingURL=${name}.map`;
    const script = server.serve(`/${name}`, source);
    const url = server.page(`<script src="${script}"></script>`, { "content-security-policy": policy });
    expect((await keyhole(["check", url, "--step", "step()", ...SHORT])).code).toBe(1);
    return server.requests.filter((path) => path === `/${name}.map`);
  };
  expect(await requestsUnder("connect-src 'self'", "open.js")).toHaveLength(1);
  expect(await requestsUnder("connect-src 'none'", "closed.js")).toEqual([]);
});

test("a scenario's setup logs in, and its step drives the page", async () => {
  const script = server.serve("/inbox.js", "const opened = [];\nonclick = () => opened.push(Date.now());");
  const url = server.route("/inbox", (request, response) => {
    const isKnown = request.headers.cookie === "user=ada";
    response.writeHead(isKnown ? 200 : 401, { "content-type": "text/html" });
    response.end(
      isKnown
        ? `<button>Open</button><script src="${script}"></script>`
        : `<input onchange="document.cookie = 'user=' + value; location.reload()">`,
    );
  });
  const scenario = await write(
    "inbox.mjs",
    `export async function setup(page) {
      await page.getByRole("textbox").fill("ada");
      await page.keyboard.press("Enter");
      await page.getByRole("button").waitFor();
      setInterval(() => {}, 1000);
    }
    export default (page) => page.getByRole("button").click();`,
  );
  const { code, stdout } = await keyhole(["check", url, "--scenario", scenario, ...SHORT]);
  expect(stdout).toMatch(/Confirmed: opened.*Added at inbox\.js:2/s);
  expect(code).toBe(1);
});

describe("exits with 2 and names the cause", () => {
  async function expectError(args: string[], cause: RegExp, env?: NodeJS.ProcessEnv) {
    const { code, stderr } = await keyhole(["check", ...args], env);
    expect(stderr).toMatch(new RegExp(`^keyhole: .*${cause.source}`, "m"));
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(code).toBe(2);
  }
  const blank = () => server.page("");

  test("no browser", () =>
    expectError([blank(), "--step", "0"], /No browser/, { KEYHOLE_BROWSER: path("none") }));

  test("an unreachable page", async () => {
    const url = server.route("/drops", (request) => request.socket.destroy());
    await expectError([url, "--step", "0"], /Cannot reach .*net::ERR_/);
  });

  test("a missing file", () => expectError(["nothing.html", "--step", "0"], /nothing\.html: no such file/));

  test("a step that throws, with its message as text", () =>
    expectError(
      [blank(), "--step", "Promise.reject(new Error('\\x1b[2Jboom'))"],
      /step .* failed: Error: \\u001b\[2Jboom/,
    ));

  test("a step that leaves the page", async () => {
    const scenario = await write("reloads.cjs", "module.exports = { step: (page) => page.reload() }");
    await expectError([blank(), "--scenario", scenario, ...SHORT], /reloaded or left/);
  });

  test("a setup that throws", async () => {
    const scenario = await write(
      "locked.mjs",
      "export function setup() { throw new Error('Locked out') }\nexport function step() {}",
    );
    await expectError([blank(), "--scenario", scenario], /setup failed: Locked out/);
  });

  test.each([
    ["absent.mjs", null, /absent\.mjs: no such file/],
    ["broken.mjs", "export function (", /Cannot load the scenario broken\.mjs/],
    ["empty.mjs", "export const setup = () => {}", /must export a function step/],
  ])("the scenario %s", async (name, source, cause) => {
    if (source) await write(name, source);
    await expectError([blank(), "--scenario", name], cause);
  });

  test("a recording whose viewport the browser refuses", async () => {
    const screen = {
      width: 1e8,
      height: 500,
      deviceScaleFactor: 1,
      isMobile: false,
      hasTouch: false,
      isLandscape: false,
    };
    const steps = [{ type: "setViewport", ...screen }, { type: "scroll" }];
    const recording = await write("wide.json", JSON.stringify({ title: "Wide", steps }));
    await expectError([blank(), "--scenario", recording], /Cannot set the page up: .*width/);
  });

  test("a report that cannot be written", () =>
    expectError([blank(), "--step", "0", "--json", ".", ...SHORT], /Cannot write \.: it is a folder/));

  test("a bad flag", () => expectError([blank(), "--stpe", "0"], /Unknown option --stpe/));
});
