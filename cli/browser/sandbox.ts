/** Told what the user should know of a browser's start. */
export type Warn = (message: string) => void;

export const AS_ROOT =
  "Chromium has no sandbox for root, so it runs without one. Open only pages that you trust.";

export const SANDBOX_CHOICES = [
  "The system denies this browser its sandbox, as Ubuntu 23.10 and later do for a downloaded Chromium. You can:",
  "  - install Chrome or Chromium as a system package;",
  "  - set CHROME_DEVEL_SANDBOX to an installed Chrome's helper, /opt/google/chrome/chrome-sandbox;",
  "  - give this browser an AppArmor profile that allows user namespaces; or",
  "  - pass --no-sandbox, for pages that you trust.",
].join("\n");

const DENIAL = /No usable sandbox|SUID sandbox helper|Failed to move to new namespace|sandboxing failed/i;

export function isSandboxDenial(browserOutput: string): boolean {
  return DENIAL.test(browserOutput);
}

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Whether to start with the sandbox. Going without it, unasked, is always said. */
export function chooseSandbox(isWanted: boolean, warn: Warn): boolean {
  if (isWanted && isRoot()) warn(AS_ROOT);
  return isWanted && !isRoot();
}
