import type { Cdp, Unsubscribe } from "../../core/host.ts";

/** A frame or worker, as the debugger addresses it. */
export interface DebugTarget {
  tabId: number;
  /** For a worker, or a frame in another process. */
  sessionId?: string;
  contextId?: number;
}

interface Evaluation {
  result: { value?: unknown };
  exceptionDetails?: { text: string; exception?: { description?: string; objectId?: string } };
}

export function cdpOf({ tabId, sessionId, contextId }: DebugTarget): Cdp {
  return {
    contextId,
    send: <Result>(method: string, params?: Record<string, unknown>) =>
      chrome.debugger.sendCommand({ tabId, sessionId }, method, params) as Promise<Result>,
    on<Params>(event: string, listener: (params: Params) => void): Unsubscribe {
      const relay = (source: chrome.debugger.DebuggerSession, method: string, params?: object): void => {
        if (source.tabId === tabId && source.sessionId === sessionId && method === event)
          listener(params as Params);
      };
      chrome.debugger.onEvent.addListener(relay);
      return () => chrome.debugger.onEvent.removeListener(relay);
    },
  };
}

export async function evaluateOver(cdp: Cdp, expression: string): Promise<unknown> {
  const { result, exceptionDetails } = await cdp.send<Evaluation>("Runtime.evaluate", {
    expression,
    contextId: cdp.contextId,
    returnByValue: true,
    silent: true,
  });
  if (!exceptionDetails) return result.value;
  const { description = exceptionDetails.text, objectId } = exceptionDetails.exception ?? {};
  if (objectId) await cdp.send("Runtime.releaseObject", { objectId });
  throw new Error(description);
}
