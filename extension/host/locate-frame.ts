import { cdpOf, type DebugTarget, evaluateOver } from "../debugger/commands.ts";
import { ask } from "../messaging.ts";
import { webOrigin } from "../sites/origins.ts";
import { takeTurns } from "../turns.ts";
import { tabId } from "./inspected-window.ts";
import { identityExpression } from "./probe-identity.ts";

interface ExecutionContext {
  id: number;
  origin: string;
  auxData?: { isDefault?: boolean };
}

const inTurn = takeTurns();

async function listDocuments(sessionId: string | undefined): Promise<ExecutionContext[]> {
  const contexts: ExecutionContext[] = [];
  const collect = (source: chrome.debugger.DebuggerSession, method: string, params?: object): void => {
    if (source.tabId !== tabId || source.sessionId !== sessionId) return;
    if (method === "Runtime.executionContextCreated")
      contexts.push((params as { context: ExecutionContext }).context);
  };
  const cdp = cdpOf({ tabId, sessionId });
  chrome.debugger.onEvent.addListener(collect);
  try {
    await cdp.send("Runtime.enable");
    // Left on, it would keep a handle on everything that the page logs.
    await cdp.send("Runtime.disable");
  } finally {
    chrome.debugger.onEvent.removeListener(collect);
  }
  return contexts.filter(({ auxData }) => auxData?.isDefault);
}

async function search(origin: string, identity: string): Promise<DebugTarget> {
  for (const sessionId of [undefined, ...(await ask("listFrameSessions", tabId))]) {
    for (const context of await listDocuments(sessionId).catch(() => [])) {
      // Blank and sandboxed frames state no origin.
      if ((webOrigin(context.origin) ?? origin) !== origin) continue;
      const target = { tabId, sessionId, contextId: context.id };
      const found = await evaluateOver(cdpOf(target), identityExpression()).catch(() => null);
      if (found === identity) return target;
    }
  }
  throw new Error("The debugger could not find this frame. It may have been removed.");
}

/** Turning `Runtime` off drops the session's handles, so a frame is searched for only once. */
let last: { identity: string; target: DebugTarget } | undefined;

/** Finds the frame whose probe has `identity`. The debugger must be attached. */
export function locateFrame(origin: string, identity: string): Promise<DebugTarget> {
  return inTurn(async () => {
    if (last?.identity === identity) {
      const found = await evaluateOver(cdpOf(last.target), identityExpression()).catch(() => null);
      if (found === identity) return last.target;
    }
    last = { identity, target: await search(origin, identity) };
    return last.target;
  });
}
