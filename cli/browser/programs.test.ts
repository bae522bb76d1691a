import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { findOnPath } from "./programs.ts";

test.each(["msedge", "msedge.exe"])("on Windows, %s is msedge.exe", (name) => {
  const folder = mkdtempSync(join(tmpdir(), "keyhole-path-"));
  writeFileSync(join(folder, "msedge.exe"), "", { mode: 0o755 });
  vi.stubGlobal("process", { ...process, platform: "win32", env: { PATH: folder } });
  onTestFinished(() => {
    vi.unstubAllGlobals();
    rmSync(folder, { recursive: true });
  });
  expect(findOnPath(name)).toBe(join(folder, "msedge.exe"));
});
