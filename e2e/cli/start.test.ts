import { mkdir, readFile, writeFile } from "node:fs/promises";
import { delimiter, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openedWindow } from "../extension/opened-window.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { KEYHOLE, useWorkspace } from "./run-cli.ts";

const { keyhole, path, write } = useWorkspace();
const { KEYHOLE_BROWSER: REAL, KEYHOLE_LIGHT_BROWSER: LIGHT } = process.env;
const WITH_DISPLAY = { CI: "", DISPLAY: "unused" };

let server: TestServer;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

/** A shell script in a browser's place. */
async function standIn(name, script) {
  await mkdir(dirname(path(name)), { recursive: true });
  await writeFile(path(name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path(name);
}

/** Has the command take itself for this user's. */
async function asUser(id) {
  const preload = await write(`user-${id}.mjs`, `process.getuid = () => ${id};`);
  return { NODE_OPTIONS: `--import=${pathToFileURL(path(preload))}` };
}

/** It ends as soon as the browser has shown that it runs. */
const check = (env, ...flags) => keyhole(["check", server.url("/nothing"), "--step", "0", ...flags], env);
const STARTED = "the server answered with HTTP 404";

test("a browser that fails has its own message shown, and the next is tried", async () => {
  await standIn(
    "bin/chromium",
    `echo "Command '$0' requires the chromium snap to be installed." >&2; exit 1`,
  );
  await standIn("bin/google-chrome", `exec "${LIGHT}" --no-sandbox "$@"`);
  const { stderr } = await check({ KEYHOLE_BROWSER: "", PATH: path("bin") + delimiter + process.env.PATH });
  expect(stderr).toMatch(
    /bin\/chromium did not start: Command '.*' requires the chromium snap to be installed\.\n/,
  );
  expect(stderr).toContain(STARTED);
});

test.each([
  ["check", ["check", "localhost:1"]],
  ["the window", ["localhost:1"]],
])("%s gives the words of a chosen browser that fails, and tries no other", async (_, args) => {
  const KEYHOLE_BROWSER = await standIn(
    "broken",
    'echo "libnss3.so: cannot open shared object file" >&2; exit 127',
  );
  const { code, stderr } = await keyhole(args, { ...WITH_DISPLAY, KEYHOLE_BROWSER });
  expect(stderr).toMatch(
    /broken did not start: .*libnss3\.so: cannot open.*\nkeyhole: The browser did not start/,
  );
  expect(code).toBe(2);
});

test("the window refuses a browser that is too old", async () => {
  const answer = `printf '{"id":1,"result":{"product":"Chrome/125.0.1"}}\\0' >&4; grep -qz Browser.close <&3`;
  const KEYHOLE_BROWSER = await standIn("old", `head -c 1 <&3 >/dev/null; ${answer}`);
  const { stderr } = await keyhole(["localhost:1"], { ...WITH_DISPLAY, KEYHOLE_BROWSER });
  expect(stderr).toContain("it is Chrome/125.0.1, and Keyhole needs version 126 or later");
});

describe("the sandbox", () => {
  const denied = async () => ({
    ...(await asUser(1000)),
    KEYHOLE_BROWSER: await standIn(
      "denied",
      `case " $* " in *" --no-sandbox "*) exec "${LIGHT}" "$@";; esac
      echo "[1:1:FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox! See AppArmor." >&2; exit 133`,
    ),
  });

  test("where it is denied, check explains the choices and says that it goes on without", async () => {
    const { stderr } = await check(await denied());
    expect(stderr).toMatch(/No usable sandbox!.*CHROME_DEVEL_SANDBOX.*Going on WITHOUT the sandbox/s);
    expect(stderr).toContain(STARTED);
  });

  test("where it is denied, the window explains the choices and stops", async () => {
    const { code, stderr } = await keyhole(["localhost:1"], { ...WITH_DISPLAY, ...(await denied()) });
    expect(stderr).toMatch(
      /No usable sandbox!.*--no-sandbox.*keyhole: The browser did not start with its sandbox/s,
    );
    expect(code).toBe(2);
  });

  test.each([
    [1000, [], false, false],
    [1000, ["--no-sandbox"], true, false],
    [0, [], true, true],
  ])("user %i with %j: dropped %s, said %s", async (id, flags, isDropped, isSaid) => {
    const KEYHOLE_BROWSER = await standIn("echo", `echo "$@" > "${path("flags")}"; exit 1`);
    for (const command of [["check"], []]) {
      const { stderr } = await keyhole([...command, "localhost:1", ...flags], {
        ...WITH_DISPLAY,
        ...(await asUser(id)),
        KEYHOLE_BROWSER,
      });
      const given = await readFile(path("flags"), "utf8");
      expect(given).toContain("--use-mock-keychain");
      expect([given.includes("--no-sandbox"), stderr.includes("runs without one")]).toEqual([
        isDropped,
        isSaid,
      ]);
    }
  });
});

describe("a snap", () => {
  const snap = (script) => standIn("snap/bin/chromium", script);

  test("gets its profile and the extension where it can read them", async () => {
    const browser = await snap(`echo "$@" > "${path("flags")}"; exec "${REAL}" "$@"`);
    const profiles = path("home/snap/chromium/common");
    const opened = await openedWindow(process.execPath, [KEYHOLE, server.page("")], {
      browser,
      profiles,
      env: { HOME: path("home") },
    });
    const extensions = await opened.browser.contexts()[0].newPage();
    await extensions.goto("chrome://extensions");
    expect(
      await extensions.evaluate(
        "chrome.developerPrivate.getExtensionsInfo().then((all) => all.map(({ path }) => path).join())",
      ),
    ).toContain(profiles);
  });

  test.each(["outside.html", "home/.hidden/page.html"])("is said not to read %s", async (file) => {
    await standIn(file, "");
    const { stderr } = await keyhole(["check", file], {
      HOME: path("home"),
      KEYHOLE_BROWSER: await snap("exit 1"),
    });
    expect(stderr).toContain(`it is a snap, which cannot read ${path(file)}`);
  });
});

test("--headed starts the browser with a window, and says when there is no display", async () => {
  const KEYHOLE_BROWSER = await standIn(
    "shown",
    `echo "$@" > "${path("flags")}"; exec "${REAL}" --headless "$@"`,
  );
  expect((await check({ ...WITH_DISPLAY, KEYHOLE_BROWSER }, "--headed")).stderr).toContain(STARTED);
  expect(await readFile(path("flags"), "utf8")).not.toContain("--headless");
  expect((await check({ CI: "1", DISPLAY: "", WAYLAND_DISPLAY: "" }, "--headed")).stderr).toContain(
    "--headed needs a display",
  );
});
