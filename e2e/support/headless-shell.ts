import { findOnPath, installWithApt } from "../../cli/browser/programs.ts";

const SHELL = "chromium-headless-shell";

/** Chromium without its window and toolbars, which is lighter for tests that need no extension. It is optional. */
export function ensureHeadlessShell(): string | undefined {
  if (!findOnPath(SHELL)) installWithApt(SHELL);
  return findOnPath(SHELL);
}
