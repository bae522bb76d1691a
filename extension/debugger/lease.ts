/**
 * A lease keeps the debugger attached to a tab. It is a port to the background, so that it also ends when
 * DevTools closes or crashes.
 */
export interface Lease {
  /** Rejects, with the reason in words, if the debugger is taken away. */
  lost: Promise<never>;
  /** Resolves once the debugger has detached, or other leases are known to keep it. */
  release(): Promise<void>;
}

export interface LeaseRequest {
  tabId: number;
  /** Whether to start the probe in the tab's workers. */
  workers: boolean;
}

export type LeaseNews = { attached: true } | { ended: string };

export class InterruptedError extends Error {
  constructor() {
    super("The debugger detached because the browser stopped Keyhole's service worker. Try again.");
  }
}

export async function leaseDebugger(request: LeaseRequest): Promise<Lease> {
  const port = chrome.runtime.connect({ name: JSON.stringify(request) });
  const attached = Promise.withResolvers<void>();
  const lost = Promise.withResolvers<never>();
  const closed = Promise.withResolvers<void>();
  let isOver = false;

  port.onMessage.addListener((news: LeaseNews) => {
    if ("attached" in news) return attached.resolve();
    isOver = true;
    lost.reject(new Error(news.ended));
  });
  port.onDisconnect.addListener(() => {
    void chrome.runtime.lastError;
    // A fresh service worker detaches whatever the stopped one left attached.
    if (!isOver) chrome.runtime.sendMessage({}).catch(() => undefined);
    isOver = true;
    lost.reject(new InterruptedError());
    closed.resolve();
  });

  await Promise.race([attached.promise, lost.promise]);
  return {
    lost: lost.promise,
    release() {
      if (!isOver) port.postMessage("release");
      isOver = true;
      return closed.promise;
    },
  };
}
