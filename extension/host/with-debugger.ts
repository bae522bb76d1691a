import type { Cdp } from "../../core/host.ts";
import { pause } from "../../core/pause.ts";
import { BROWSER } from "../browser-name.ts";
import { cdpOf, type DebugTarget } from "../debugger/commands.ts";
import { leaseDebugger } from "../debugger/lease.ts";
import { tabId } from "./inspected-window.ts";

/** A command that fails from a detach is answered a moment before the reason is known. */
const REASON_WAIT_MS = 500;

export async function withDebugger<Result>(
  locate: () => Promise<DebugTarget>,
  work: (cdp: Cdp) => Promise<Result>,
): Promise<Result> {
  if (BROWSER !== "chromium")
    throw new Error("Firefox gives extensions no debugger. Use Chrome or Edge for this.");
  const lease = await leaseDebugger({ tabId, workers: false });
  try {
    return await Promise.race([lease.lost, locate().then((target) => work(cdpOf(target)))]);
  } catch (thrown) {
    if (thrown instanceof Error && /detached|not attached/i.test(thrown.message)) {
      await Promise.race([lease.lost, pause(REASON_WAIT_MS)]);
    }
    throw thrown;
  } finally {
    await lease.release();
  }
}
