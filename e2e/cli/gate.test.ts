import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { mailApp } from "../flows/flow-rig.ts";
import { useHuntRig } from "../hunt/hunt-rig.ts";
import { axeViolations } from "../support/devtools.ts";
import { newPlaywrightPage } from "../support/light-browser.ts";
import { type Run, useWorkspace } from "./run-cli.ts";

const rig = useHuntRig();
const { keyhole, write, path } = useWorkspace();
const SHORT = ["--iterations", "3", "--warm-up", "1"];

const MARKUP = "</script><img src=/forged onerror=alert(1)><!--";
const COMMANDS = "\\n::error::forged %0A::stop-commands::x ##[error]forged";
/** The heap falls once during the hunt, which must not make the baseline's leaks seem small. */
const FREES_ONCE =
  "let splash = new Array(1e5).fill(0.5), turn = 0; steps.push(() => ++turn === 3 && (splash = null));";

/** A build of an app in which each of `holders` gains that many numbers a cycle. */
function build(hash, shift, holders, more = "") {
  const lines = Object.entries(holders).map(
    ([name, size]) =>
      `const ${name} = new Map();\nsteps.push(function fill_${name}() { ${name}.set("${COMMANDS}${MARKUP}" + ${name}.size, new Array(${size}).fill(1)) });`,
  );
  const source = `${"\n".repeat(shift)}const steps = [];\n${lines.join("\n\n\n\n\n\n")}\n${more}`;
  const url = rig.server.page(`<script src="${rig.server.serve(`/app-${hash}.js`, source)}"></script>`);
  return ["check", url, "--step", "steps.forEach((step) => step())", ...SHORT];
}

let first: Run;
beforeAll(async () => {
  await write("app-Bx3_k9aZ.js", "");
  const github = {
    GITHUB_ACTIONS: "true",
    GITHUB_WORKSPACE: path(""),
    GITHUB_STEP_SUMMARY: path("summary.md"),
  };
  const outputs = ["--json", "baseline.json", "--html", "report.html"];
  const args = build("Bx3_k9aZ", 0, { sessions: 5_000, previews: 2_000 }, FREES_ONCE);
  first = await keyhole([...args, ...outputs], github);
});

test("in GitHub Actions, findings become annotations and a summary, and the page's text no command", async () => {
  const commands = `${first.stdout}${first.stderr}`
    .split(/[\r\n]/)
    .filter((line) => /^\s*::|##\[/.test(line));
  expect(commands).toEqual([
    expect.stringMatching(
      /^::error file=app-Bx3_k9aZ\.js,line=3,col=\d+,title=Memory leak%3A sessions::`sessions`/,
    ),
    expect.stringMatching(/^::error file=app-Bx3_k9aZ\.js,line=10,col=\d+,title=Memory leak%3A previews::/),
  ]);
  expect(await readFile(path("summary.md"), "utf8")).toMatch(/2 confirmed leaks.*### Confirmed: `sessions`/s);
  expect(first.code).toBe(1);
});

test("--html is one page with the panel's views, which asks for nothing and keeps text as text", async () => {
  const page = await newPlaywrightPage();
  const trouble = [];
  page.on("request", (request) => trouble.push(request.url()));
  page.on("pageerror", (error) => trouble.push(error));
  page.on("console", (message) => trouble.push(message.text()));
  const url = pathToFileURL(path("report.html")).href;
  await page.goto(url);
  const card = page.getByRole("article", { name: "sessions" });
  await card.getByRole("img", { name: /\+1 each cycle/ }).waitFor();
  expect(await card.textContent()).toContain(MARKUP);
  expect(await page.getByRole("button", { name: /Hunt|Close report|Collect garbage/ }).count()).toBe(0);
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole("tab", { name: "Collections" }).click();
  await page.getByRole("row", { name: /previews/ }).waitFor();
  expect(trouble).toEqual([url]);
});

test("a rebuild passes its baseline, lists what was fixed, and is allowed a small new leak", async () => {
  const args = build("9c41f0de", 40, { labels: 100, sessions: 5_000 });
  const { code, stdout } = await keyhole([...args, "--baseline", "baseline.json", "--allow", "3KB"]);
  expect(stdout).toMatch(
    /In the baseline: `sessions`.*\nAllowed: `labels`.*\nFixed: `previews`.*\nPassed: no leak is new or worse\.\n$/,
  );
  expect(code).toBe(0);
});

test("a leak that is new, or clearly worse, fails", async () => {
  const args = build("Qq-8Zk2m", 7, { sessions: 20_000, previews: 2_000, labels: 1_000 });
  const { code, stdout } = await keyhole([...args, "--baseline", "baseline.json"]);
  expect(stdout).toMatch(
    /Worse: `sessions`.*; it was .*\nIn the baseline: `previews`.*\nNew: `labels`.*\nFailed: 2 leaks are new or worse/,
  );
  expect(code).toBe(1);
});

test("a URL alone is explored, signed in by a saved state", async () => {
  const app = await (await fetch(mailApp(rig.server, true))).text();
  const url = rig.server.route("/private", (request, response) =>
    response
      .writeHead(request.headers.cookie === "user=7" ? 200 : 401, { "content-type": "text/html" })
      .end(app),
  );
  const state = JSON.stringify({
    cookies: [{ name: "user", value: "7", domain: "127.0.0.1", path: "/" }],
    origins: [],
  });
  const file = await write("state.json", Buffer.from(`\ufeff${state}`, "utf16le"));
  const { code, stdout, stderr } = await keyhole(["check", url, "--storage-state", file, ...SHORT]);
  expect(stderr).toContain("Link 1 of 1: /report\n");
  expect(stdout).toMatch(/^1\. Confirmed: charts.*Routes? +`?\/report/s);
  expect(code).toBe(1);
});

test("with no usable link it exits with 2, and says what to pass", async () => {
  const { code, stderr } = await keyhole(["check", rig.server.page('<a href="/next">Next</a>')]);
  expect(stderr).toMatch(
    /^keyhole: The page has no link .*a full page load\): `\/next`.* Pass --step EXPR or --scenario FILE/m,
  );
  expect(code).toBe(2);
});

test.each([
  ["--baseline", "{}", /Cannot use the baseline bad\.json\. The file is not a Keyhole report/],
  ["--storage-state", '{"token": "abc"}', /Cannot use the storage state bad\.json\. It lacks the "cookies"/],
  [
    "--scenario",
    '{"title": "", "steps": [{"type": "drag"}]}',
    /recording bad\.json\. Step 1 .* drag is not supported/,
  ],
])("a bad file for %s is refused before a browser starts", async (flag, text, message) => {
  const run = await keyhole(["check", "localhost:1", flag, await write("bad.json", text)], {
    KEYHOLE_BROWSER: "false",
  });
  expect(run).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
