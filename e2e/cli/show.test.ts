import { readFile, truncate } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import project from "../../package.json" with { type: "json" };
import { PROJECT_ROOT } from "../support/server.ts";
import { useWorkspace } from "./run-cli.ts";

const { keyhole, write, path } = useWorkspace();
const SAMPLE = join(PROJECT_ROOT, "core/report/fixtures/version-1.json");
const sample = await readFile(SAMPLE, "utf8");

test("prints a saved report, also as Windows saves it, and as Markdown", async () => {
  const run = await keyhole(["show", SAMPLE]);
  expect(run).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Confirmed: openPanels"),
    stderr: "",
  });
  const windows = await write(
    "windows.json",
    Buffer.from(`\ufeff${sample.replaceAll("\n", "\r\n")}`, "utf16le"),
  );
  expect(await keyhole(["show", windows])).toEqual(run);
  expect((await keyhole(["show", SAMPLE, "--markdown"])).stdout).toContain("### Confirmed: `openPanels`");
});

test.each([
  ["truncated", sample.slice(0, 900), "is truncated"],
  ["foreign", '{"log": {}}', "not a Keyhole report"],
  ["newer", sample.replace('"version": 1', '"version": 2'), "newer Keyhole"],
])("refuses a %s file", async (name, contents, message) => {
  const run = await keyhole(["show", await write(name, contents)]);
  expect(run).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("refuses a file of more than 100 MB without reading it, and one that is missing", async () => {
  await truncate(path(await write("huge.json", sample)), 3e9);
  expect(await keyhole(["show", "huge.json"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("too large"),
  });
  expect(await keyhole(["show", "none.json"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no such file"),
  });
});

test("prints its help and version", async () => {
  expect(await keyhole(["--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("keyhole check URL|FILE"),
  });
  expect(await keyhole(["--version"])).toMatchObject({ code: 0, stdout: `${project.version}\n` });
});
