import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { QUIET_FLAGS } from "../../cli/browser/launch.ts";
import { version } from "../../package.json";
import { mailApp } from "../flows/flow-rig.ts";
import { LIBRARIES } from "../support/libraries.ts";
import { PROJECT_ROOT, startServer, type TestServer } from "../support/server.ts";
import { openedWindow } from "./opened-window.ts";

const INSTALL_TIMEOUT_MS = 600_000;

let server: TestServer;
let folder: string;
/** A git repository of the working tree, with nothing installed or built. */
let clone: string;
let startOutput: string;

/** As from a new shell without a display: nothing of this checkout's npm or Vitest is passed on. */
async function run(cwd, command, ...args) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST|GIT_)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    CI: "1",
    DISPLAY: "",
    WAYLAND_DISPLAY: "",
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
  };
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

beforeAll(async () => {
  server = await startServer();
  folder = await mkdtemp(join(tmpdir(), "keyhole-packages-"));
  clone = join(folder, "clone");
  const filter = (path) => !["node_modules", "dist", ".git"].includes(basename(path));
  await cp(PROJECT_ROOT, clone, { recursive: true, filter });
  await run(clone, "git", "init");
  await run(clone, "git", "add", ".");
  await run(
    clone,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Copy",
  );
  startOutput = await run(clone, "npm", "start");
}, INSTALL_TIMEOUT_MS);
afterAll(() => Promise.all([server?.close(), rm(folder, { recursive: true, force: true })]));

test("npm start alone, with no display, prints the playground's findings with file and line", () => {
  const findings = startOutput.split(/^\d+\. /m).slice(1);
  expect(findings.length).toBeGreaterThanOrEqual(5);
  for (const finding of findings) expect(finding).toMatch(/\.ts:\d+/);
});

describe("npm run package", () => {
  const zipOf = (browser) => join(clone, `dist/packages/keyhole-${version}-${browser}.zip`);
  beforeAll(() => run(clone, "npm", "run", "package"));

  test.each([
    ["chrome", ["debugger", "scripting", "storage", "webNavigation"]],
    ["firefox", ["scripting", "storage", "webNavigation"]],
  ])("zips the %s build, with icons and nothing open to pages", async (browser, permissions) => {
    const manifest = JSON.parse(await readFile(join(clone, "dist", browser, "manifest.json"), "utf8"));
    expect(manifest.permissions).toEqual(permissions);
    for (const key of ["web_accessible_resources", "content_scripts", "externally_connectable"]) {
      expect(manifest).not.toHaveProperty(key);
    }
    expect(Object.keys(manifest.icons)).toEqual(["16", "32", "48", "128"]);
    // A zip holds its file names uncompressed.
    const zip = await readFile(zipOf(browser), "latin1");
    for (const file of ["manifest.json", "probe.js", "panel/index.html", ...Object.values(manifest.icons)]) {
      expect(zip.includes(file), file).toBe(true);
    }
  });

  test("the Firefox build passes web-ext lint", async () => {
    const lint = ["lint", "--no-config-discovery", "--output=json", "--source-dir=dist/firefox"];
    const { errors, warnings } = JSON.parse(
      await run(
        clone,
        "env",
        "NO_UPDATE_NOTIFIER=1",
        join(PROJECT_ROOT, "e2e/node_modules/.bin/web-ext"),
        ...lint,
      ),
    );
    expect(errors).toEqual([]);
    expect(warnings.filter(({ code }) => /API|MANIFEST|PERMISSION|VERSION/.test(code))).toEqual([]);
  });
});

async function projectWith(name, source) {
  const project = join(folder, name);
  await mkdir(project);
  await writeFile(join(project, "package.json"), "{}");
  await run(project, "npm", "install", "--save-dev", source);
  return project;
}

describe("in a user's project", () => {
  let project: string;
  const bin = (name) => join(project, "node_modules/.bin", name);

  beforeAll(async () => {
    const tarball = (await run(clone, "npm", "pack", "--silent", "--pack-destination", folder)).trim();
    project = await projectWith("tarball", join(folder, tarball));
  }, INSTALL_TIMEOUT_MS);

  test("the tarball brings dist/probe.js and no test library", async () => {
    expect(existsSync(join(project, "node_modules/keyhole/dist/probe.js"))).toBe(true);
    const installed = (await readdir(join(project, "node_modules"))).filter((each) => !each.startsWith("."));
    expect(installed).toEqual(["keyhole", "playwright-core", "valibot"]);
  });

  test("a git URL installs the same files", { timeout: INSTALL_TIMEOUT_MS }, async () => {
    const fromGit = await projectWith("git", `git+${pathToFileURL(clone)}`);
    const filesIn = async (root) =>
      (await readdir(join(root, "node_modules"), { recursive: true }))
        .map((name) => name.replace(/-[\w-]{8}\./, "."))
        .sort();
    expect(await filesIn(fromGit)).toEqual(await filesIn(project));
    expect(await run(fromGit, "node_modules/.bin/keyhole", "--version")).toContain(version);
  });

  test("keyhole opens the playground with the extension, and Ctrl+C ends it", async () => {
    const opened = await openedWindow(bin("keyhole"), [], { cwd: project });
    await opened.page.locator("[data-leak]").first().waitFor();
    await opened.panel
      .getByRole("grid", { name: "Collections by creation site" })
      .waitFor({ timeout: 60_000 });
    opened.child.kill("SIGINT");
    expect(await opened.exitCode()).toBe(0);
    expect(await opened.profiles()).toEqual([]);
  });

  test("the documented test type-checks and runs beside another version of Playwright", async () => {
    await symlink(join(LIBRARIES, "@playwright"), join(project, "node_modules/@playwright"));
    const manual = await readFile(join(PROJECT_ROOT, "docs/command-line.md"), "utf8");
    const [, head, documented] = /```ts\n(.*?)(test\(.*?)```/s.exec(manual);
    // Twice in one file, since each project or repeat would start a worker and a browser.
    const twice = ["fixed", "leaky"].map((app) => `test.describe("${app}", () => {\n${documented}});`);
    await writeFile(join(project, "composer.spec.ts"), head + twice.join("\n"));
    await writeFile(
      join(project, "typed.ts"),
      `import type { Page } from "@playwright/test";
      import { hunt, installProbe } from "keyhole";
      export async function names(page: Page): Promise<string[]> {
        await installProbe(page.context());
        const { findings } = await hunt(page, { step: (own) => (own satisfies Page).reload() });
        // @ts-expect-error a name is text
        findings[0]?.name satisfies number;
        return findings.map(({ name }) => name);
      }`,
    );
    const flags = [
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "--typeRoots",
      join(clone, "node_modules/@types"),
    ];
    expect(
      await run(project, join(clone, "node_modules/.bin/tsc"), ...flags, "typed.ts", "composer.spec.ts"),
    ).toBe("");

    const apps = [mailApp(server, false), mailApp(server, true)];
    server.route("/inbox", (_, response) => response.writeHead(302, { location: apps.shift() }).end());
    const config = {
      workers: 1,
      timeout: 60_000,
      reporter: "json",
      use: {
        baseURL: server.origin,
        launchOptions: {
          executablePath: process.env.KEYHOLE_LIGHT_BROWSER,
          args: QUIET_FLAGS,
        },
      },
    };
    await writeFile(join(project, "playwright.config.mjs"), `export default ${JSON.stringify(config)}`);
    const output = await run(project, join(LIBRARIES, ".bin/playwright"), "test").catch(
      ({ stdout }) => stdout,
    );
    const [fixed, leaky] = JSON.parse(output).suites[0].suites.map(
      ({ specs }) => specs[0].tests[0].results[0],
    );
    expect(fixed.status).toBe("passed");
    expect(leaky.error.message).toMatch(/The step leaks\..*Confirmed: drafts.*app\.js:7/s);
    expect(leaky.attachments.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["keyhole-report.html", "keyhole-report.json"]),
    );
  });
});
