import type { PageContext } from "../../core/host.ts";
import { type Send, sendByEvaluating } from "../../core/protocol/probe-client.ts";
import type { WorkerInfo } from "../background/child-targets.ts";
import { type FrameInfo, TOP_FRAME_ID } from "../background/frames.ts";
import { BROWSER } from "../browser-name.ts";
import { cdpOf, evaluateOver } from "../debugger/commands.ts";
import { ForcedCollection } from "../debugger/forced-collection.ts";
import { ask } from "../messaging.ts";
import { readOwnFile } from "../own-files.ts";
import { READER_FILE } from "../sites/page-files.ts";
import { siteOf } from "../sites/scope.ts";
import { collectGarbage } from "./garbage.ts";
import type { TabSnapshot } from "./inspected-tab.ts";
import { evaluateInPage, PageLostError, tabId } from "./inspected-window.ts";
import { frameLabel, numberRepeats, workerLabel } from "./labels.ts";
import { sourceAccess } from "./load-text.ts";
import { locateFrame } from "./locate-frame.ts";
import { identityExpression, identityOf } from "./probe-identity.ts";
import { revealHandle } from "./reveal.ts";
import { withDebugger } from "./with-debugger.ts";

type Access = Pick<PageContext, "send" | "evaluate" | "reveal" | "withDebugger">;

/** A context that is gone has no probe, and answers null like any other without one. */
function sendOver(evaluate: Access["evaluate"]): Send {
  return sendByEvaluating(
    (script) => evaluate(script).catch(() => null),
    () => readOwnFile(READER_FILE),
  );
}

const topFrame = { tabId, frameId: TOP_FRAME_ID };

const topFrameAccess: Access = {
  // Chromium's evaluation also answers while the page is paused; Firefox's can lose the page.
  send: BROWSER === "firefox" ? (request) => ask("callProbe", topFrame, request) : sendOver(evaluateInPage),
  evaluate: (script) =>
    evaluateInPage(script).catch((thrown) => {
      if (thrown instanceof PageLostError) return ask("evaluateInFrame", topFrame, script);
      throw thrown;
    }),
  reveal: (handle) => revealHandle(handle),
  withDebugger: (work) => withDebugger(async () => ({ tabId }), work),
};

/** DevTools knows a frame by its URL without the fragment. */
export function devToolsUrl(url: string): string {
  return url.replace(/#.*/s, "");
}

function childFrameAccess({ frameId, url }: FrameInfo, origin: string, frames: FrameInfo[]): Access {
  const address = { tabId, frameId };
  const send: Send = (request) => ask("callProbe", address, request);
  const debug: Access["withDebugger"] = (work) =>
    withDebugger(async () => locateFrame(origin, await identityOf(send)), work);

  /** Several frames can share a URL, and DevTools evaluates in the first. */
  const isReachedByUrl = async (): Promise<boolean> => {
    const reached = await evaluateInPage(identityExpression(), devToolsUrl(url)).catch(() => null);
    return reached === (await identityOf(send));
  };
  const isOnlyTrackedUnderUrl = frames.every((frame) => frame.url !== url || frame.origin === origin);

  return {
    send,
    withDebugger: debug,
    async evaluate(script) {
      if (BROWSER === "firefox") return ask("evaluateInFrame", address, script);
      if (isOnlyTrackedUnderUrl && (await isReachedByUrl())) return evaluateInPage(script, devToolsUrl(url));
      return debug((cdp) => evaluateOver(cdp, script));
    },
    async reveal(handle) {
      const sibling = frames.find((frame) => frame.origin === origin);
      const viaTop = !sibling || sibling.frameId === TOP_FRAME_ID || BROWSER === "firefox";
      await revealHandle(handle, viaTop ? undefined : devToolsUrl(sibling.url), await identityOf(send));
    },
  };
}

function workerAccess({ sessionId }: WorkerInfo): Access {
  const target = { tabId, sessionId };
  const evaluate: Access["evaluate"] = (script) => evaluateOver(cdpOf(target), script);
  return {
    evaluate,
    send: sendOver(evaluate),
    reveal: () => Promise.reject(new Error("DevTools does not let extensions reveal anything in a worker.")),
    withDebugger: (work) => withDebugger(async () => target, work),
  };
}

export function contextsOf({ site, sites, frames, workers, withheld }: TabSnapshot): PageContext[] {
  if (site.state === "blocked") return [];
  const ofFrames = frames.flatMap((frame) => {
    const { frameId, url, origin } = frame;
    if (!origin || frame.failedToLoad) return [];
    const shared = { url, origin, ...sourceAccess(frameId, origin) };
    if (frameId === TOP_FRAME_ID) {
      return { ...shared, ...topFrameAccess, id: "top", type: "top" as const, label: "top frame" };
    }
    const label = frameLabel(url, site.origin);
    const access = childFrameAccess(frame, origin, frames);
    return { ...shared, ...access, id: `frame-${frameId}`, type: "frame" as const, label };
  });
  const ofWorkers = workers.map((worker) => {
    const { sessionId, url, origin } = worker;
    const owner = frames.find((frame) => frame.origin === origin);
    const label = workerLabel(url);
    return {
      url,
      origin,
      ...sourceAccess(owner?.frameId ?? TOP_FRAME_ID, origin),
      ...workerAccess(worker),
      id: `worker-${sessionId}`,
      type: "worker" as const,
      label,
    };
  });
  return numberRepeats([...ofFrames, ...ofWorkers]).map((described) => {
    const forced = new ForcedCollection();
    const context = {
      ...described,
      tracked: sites.has(siteOf(described.origin)),
      accessWithheld: withheld.includes(described.origin),
      collectGarbage: (): Promise<void> => collectGarbage(context, forced),
    };
    return context;
  });
}
