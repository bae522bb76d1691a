import { withReader } from "../../core/protocol/probe-client.ts";
import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import { webOrigin } from "../sites/origins.ts";
import { READER_FILE } from "../sites/page-files.ts";

export const TOP_FRAME_ID = 0;

export interface FrameAddress {
  tabId: number;
  frameId: number;
}

export interface FrameInfo {
  frameId: number;
  /** Changes with each document, where the browser tells. */
  documentId?: string;
  url: string;
  /** Null where no site can be opted in. */
  origin: string | null;
  failedToLoad: boolean;
}

/** Parents come before their children. Listing runs nothing in any frame. */
export async function listFrames(tabId: number): Promise<FrameInfo[]> {
  const frames = ((await chrome.webNavigation.getAllFrames({ tabId })) ?? [])
    // Cached and prerendered documents belong to the tab too.
    .filter(({ documentLifecycle = "active" }) => documentLifecycle === "active")
    .sort((a, b) => a.frameId - b.frameId);

  const withDescendants = (frame: (typeof frames)[number], parentOrigin: string | null): FrameInfo[] => {
    const { frameId, documentId, url } = frame;
    const origin = /^(about:(blank|srcdoc)|data:|$)/.test(url) ? parentOrigin : webOrigin(url);
    const children = frames.filter(({ parentFrameId }) => parentFrameId === frameId);
    return [
      { frameId, documentId, url, origin, failedToLoad: frame.errorOccurred === true },
      ...children.flatMap((child) => withDescendants(child, origin)),
    ];
  };
  return frames
    .filter(({ frameId }) => frameId === TOP_FRAME_ID)
    .flatMap((top) => withDescendants(top, null));
}

/** `func` is sent as source text, so it can use nothing from around it. */
export async function runInFrame<Args extends unknown[], Result>(
  { tabId, frameId }: FrameAddress,
  world: "MAIN" | "ISOLATED",
  func: (...args: Args) => Result,
  ...args: Args
): Promise<Awaited<Result> | undefined> {
  const target = { tabId, frameIds: [frameId] };
  const [injection] = await chrome.scripting.executeScript({
    target,
    world,
    func,
    args,
    injectImmediately: true,
  });
  return injection?.result as Awaited<Result> | undefined;
}

/** A frame that is gone has no probe, and answers null like any other without one. */
export function callProbe(frame: FrameAddress, request: string): Promise<unknown> {
  const call = (name: string, text: string): string | undefined =>
    (window as unknown as Record<string, ProbeApi | undefined>)[name]?.call(text);
  const target = { tabId: frame.tabId, frameIds: [frame.frameId] };
  const send = withReader(
    async (text) => (await runInFrame(frame, "MAIN", call, PROBE_GLOBAL, text)) ?? null,
    () =>
      chrome.scripting.executeScript({
        target,
        world: "MAIN",
        files: [`/${READER_FILE}`],
        injectImmediately: true,
      }),
  );
  return send(request).catch(() => null);
}

/** For Firefox, whose DevTools API evaluates in the top frame alone. The frame's CSP can forbid it. */
export async function evaluateInFrame(frame: FrameAddress, script: string): Promise<unknown> {
  const run = (source: string): { value?: unknown; error?: string } => {
    try {
      return { value: (window as unknown as { eval(source: string): unknown }).eval(source) };
    } catch (thrown) {
      return { error: `${thrown}` };
    }
  };
  const outcome = await runInFrame(frame, "MAIN", run, script);
  if (outcome?.error !== undefined) throw new Error(outcome.error);
  return outcome?.value;
}
