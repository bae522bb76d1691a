import { openUnattended } from "../cli/browser/unattended.ts";
import { huntStep } from "../cli/check/hunt-page.ts";
import { installProbe } from "../cli/check/probe-script.ts";
import { DEFAULT_TIMEOUT_MS } from "../core/hunt/limits.ts";
import { PROBE_GLOBAL } from "../core/protocol/wire.ts";
import { type Command, observeCommands } from "../e2e/support/commands.ts";

export const PARTS = [
  "Launch, load, close",
  "The action",
  "Heap listings",
  "Collections",
  "Scan",
  "Probe's counts",
  "Other",
] as const;
type Part = (typeof PARTS)[number];

function partOf({ method, params: { expression = "", objectGroup = "" } }: Command): Part {
  if (method === "Runtime.queryObjects") return "Heap listings";
  if (method === "HeapProfiler.collectGarbage") return "Collections";
  if (objectGroup === "keyhole-action" || expression.includes("requestAnimationFrame(() =>"))
    return "The action";
  if (objectGroup !== "" || method === "Runtime.getProperties") return "Scan";
  return expression.startsWith(`this.${PROBE_GLOBAL}?.call`) ? "Probe's counts" : "Other";
}

/** The seconds of a default hunt for each of `PARTS`. The page answers in turn, so a command's time starts when the last ended. */
export async function profileHunt(url: string): Promise<number[]> {
  const spent = new Map<Part, number>();
  let accountedUntil = performance.now();
  const account = (part: Part, until = performance.now()): void => {
    spent.set(part, (spent.get(part) ?? 0) + Math.max(0, until - accountedUntil));
    accountedUntil = Math.max(accountedUntil, until);
  };
  const { tab, close } = await openUnattended({ sandbox: false }, console.error);
  try {
    await installProbe(tab);
    await tab.goto(url, DEFAULT_TIMEOUT_MS);
    account("Launch, load, close");
    const observed = observeCommands(tab, (command) => {
      account("Other", command.sentAt);
      account(partOf(command));
    });
    await huntStep(observed, "step()", { ready: "ready", findingsOnly: true });
    account("Other");
  } finally {
    await close();
  }
  account("Launch, load, close");
  return PARTS.map((part) => (spent.get(part) ?? 0) / 1000);
}
