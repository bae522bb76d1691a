import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { version } from "../../package.json";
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
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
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

describe.each([
  [
    "tarball",
    async () =>
      join(folder, (await run(clone, "npm", "pack", "--silent", "--pack-destination", folder)).trim()),
  ],
  ["git URL", async () => `git+${pathToFileURL(clone)}`],
])("installed from a %s", (name, source) => {
  let project: string;
  const keyhole = () => join(project, "node_modules/.bin/keyhole");
  const leakyPage = () =>
    server.page(
      "<script>const rowsById = new Map(); const step = () => rowsById.set(rowsById.size, {})</script>",
    );

  beforeAll(async () => {
    project = join(folder, name.replace(" ", "-"));
    await mkdir(project);
    await writeFile(join(project, "package.json"), '{ "type": "module" }');
    await run(project, "npm", "install", await source());
  }, INSTALL_TIMEOUT_MS);

  test("keyhole opens the browser with the extension", async () => {
    const { panel } = await openedWindow(keyhole(), [leakyPage()], project);
    await panel.getByRole("row", { name: /rowsById/ }).waitFor({ timeout: 60_000 });
  });

  test("keyhole check finds a leak", async () => {
    await expect(run(project, keyhole(), "check", leakyPage(), "--step", "step()")).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining("rowsById"),
    });
  });

  test("it brings dist/probe.js and no test library", async () => {
    expect(existsSync(join(project, "node_modules/keyhole/dist/probe.js"))).toBe(true);
    const installed = (await readdir(join(project, "node_modules"))).filter((each) => !each.startsWith("."));
    expect(installed).toEqual(["keyhole", "playwright-core", "valibot"]);
  });

  test("its declarations type a user's test", async () => {
    const source = `import type { Page } from "playwright-core";
      import { hunt } from "keyhole";
      export async function names(page: Page): Promise<string[]> {
        const { findings } = await hunt(page, { step: async () => {} });
        // @ts-expect-error a name is text
        findings[0]?.name satisfies number;
        return findings.map(({ name }) => name);
      }`;
    await writeFile(join(project, "user.ts"), source);
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    expect(await run(project, join(clone, "node_modules/.bin/tsc"), ...flags, "user.ts")).toBe("");
  });
});
