import { stripVTControlCharacters } from "node:util";
import { messageOf } from "../../core/error-message.ts";
import { BrowserQuit } from "./pipe.ts";
import { isSandboxDenial, type Warn } from "./sandbox.ts";

const MOST_LINES = 6;

/** Each source lists the browsers that there are by then, and may install one first. */
export type BrowserSource = () => string[];

export class NoBrowserError extends Error {
  /** A browser that failed for want of its sandbox alone. */
  readonly deniedSandbox: string | undefined;

  constructor(message: string, deniedSandbox?: string) {
    super(message);
    this.deniedSandbox = deniedSandbox;
  }
}

function accountOf(thrown: unknown): string {
  return (thrown instanceof BrowserQuit && thrown.log) || messageOf(thrown);
}

/** What the browser itself printed, without Playwright's account of the launch or Chromium's stack trace. */
export function ownWords(thrown: unknown): string {
  const message = stripVTControlCharacters(accountOf(thrown));
  const printed = Array.from(message.matchAll(/\[pid=\d+\]\[(?:err|out)\] ?(.*)/g), ([, line = ""]) => line);
  const isPlaywrights = message.startsWith("browserType.");
  const said = printed.length > 0 ? printed : message.split("\n", isPlaywrights ? 1 : undefined);
  const lines = [...new Set(said.map((line) => line.replace(/^browserType\.\w+: /, "").trim()))].filter(
    Boolean,
  );
  const fatal = lines.filter((line) => line.includes(":FATAL:"));
  return (fatal.length > 0 ? fatal : lines).slice(0, MOST_LINES).join(" ");
}

/** Starts the first browser that will, and tells why each one before it would not. */
export async function startFirst<Started>(
  sources: readonly BrowserSource[],
  start: (executable: string) => Promise<Started>,
  warn: Warn,
): Promise<Started> {
  const tried = new Set<string>();
  let deniedSandbox: string | undefined;
  for (const source of sources) {
    for (const executable of source().filter((each) => !tried.has(each))) {
      tried.add(executable);
      try {
        return await start(executable);
      } catch (thrown) {
        warn(`${executable} did not start: ${ownWords(thrown)}`);
        if (isSandboxDenial(accountOf(thrown))) deniedSandbox ??= executable;
      }
    }
    // A downloaded browser would be denied it too.
    if (deniedSandbox) throw new NoBrowserError("The browser did not start with its sandbox.", deniedSandbox);
  }
  const what =
    tried.size > 0
      ? "The browser did not start."
      : "No browser: Chrome, Chromium or Edge was not found and could not be installed.";
  throw new NoBrowserError(
    `${what} Install one (on Debian: sudo apt install chromium), or set KEYHOLE_BROWSER to its path.`,
  );
}
