import { messageOf } from "../../core/error-message.ts";
import { explainDetach, explainRefusal } from "../debugger/explanations.ts";
import type { LeaseNews, LeaseRequest } from "../debugger/lease.ts";
import { isOwnPage } from "../own-files.ts";
import { onSitesChanged } from "../sites/site-store.ts";
import { takeTurns } from "../turns.ts";
import { ChildTargets } from "./child-targets.ts";
import { prepareWorkerScripts } from "./worker-scripts.ts";

type Port = chrome.runtime.Port;

interface Attachment {
  leases: Map<Port, LeaseRequest>;
  children: ChildTargets;
}

const attachments = new Map<number, Attachment>();
const inTurn = takeTurns();

export function childTargetsOf(tabId: number): ChildTargets | undefined {
  return attachments.get(tabId)?.children;
}

function tell(port: Port, news: LeaseNews): void {
  try {
    port.postMessage(news);
  } catch {
    // Its page has closed, and its disconnect ends the lease.
  }
}

function end(port: Port, reason: string): void {
  tell(port, { ended: reason });
  port.disconnect();
}

function detach(tabId: number): Promise<void> {
  attachments.delete(tabId);
  return chrome.debugger.detach({ tabId }).catch(() => undefined);
}

async function attach(tabId: number): Promise<Attachment> {
  await chrome.debugger.attach({ tabId }, "1.3");
  const leases: Attachment["leases"] = new Map();
  const children = new ChildTargets(tabId, () => [...leases.values()].some(({ workers }) => workers));
  attachments.set(tabId, { leases, children });
  return { leases, children };
}

async function grant(port: Port, request: LeaseRequest): Promise<void> {
  try {
    if (request.workers) await prepareWorkerScripts();
    const { leases, children } = attachments.get(request.tabId) ?? (await attach(request.tabId));
    leases.set(port, request);
    // Outside the turn: a page that hangs must not hold up other tabs, or its own release.
    void (request.workers ? children.watch() : Promise.resolve()).then(() => tell(port, { attached: true }));
  } catch (thrown) {
    end(port, explainRefusal(messageOf(thrown)));
  }
}

async function release(port: Port, { tabId }: LeaseRequest): Promise<void> {
  const leases = attachments.get(tabId)?.leases;
  if (leases?.delete(port) && leases.size === 0) await detach(tabId);
  port.disconnect();
}

/** An attachment outlives the service worker that made it, and its leases do not. */
async function detachOrphans(): Promise<void> {
  for (const { attached, tabId } of await chrome.debugger.getTargets()) {
    if (attached && tabId !== undefined) await detach(tabId);
  }
}

/** Keeps the debugger attached to a tab exactly while some page holds a lease on it. */
export function serveLeases(): void {
  void inTurn(detachOrphans);
  onSitesChanged(() => void inTurn(prepareWorkerScripts));

  chrome.runtime.onConnect.addListener((port) => {
    if (!isOwnPage(port.sender)) return port.disconnect();
    const request: LeaseRequest = JSON.parse(port.name);
    void inTurn(() => grant(port, request));
    const onEnd = (): void => void inTurn(() => release(port, request));
    port.onMessage.addListener(onEnd);
    port.onDisconnect.addListener(onEnd);
  });

  chrome.debugger.onDetach.addListener(({ tabId = -1 }, reason) => {
    for (const port of attachments.get(tabId)?.leases.keys() ?? []) end(port, explainDetach(reason));
    attachments.delete(tabId);
  });

  chrome.debugger.onEvent.addListener(({ tabId = -1, sessionId }, method, params) =>
    childTargetsOf(tabId)?.handleEvent(sessionId, method, params),
  );
}
