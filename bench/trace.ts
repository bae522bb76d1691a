import type { Browser } from "playwright-core";
import type { ExtensionBrowser } from "../e2e/support/devtools.ts";

/** Times are in microseconds. Those that start with `t` run only while the thread does. */
export interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tts: number;
  tdur?: number;
}

/** Traces the whole browser, until the function that it answers with is called. */
export async function startTrace(
  { context }: ExtensionBrowser,
  categories: string[],
): Promise<() => Promise<TraceEvent[]>> {
  const browser = context.browser() as Browser;
  await browser.startTracing(undefined, { categories });
  return async () => JSON.parse((await browser.stopTracing()).toString()).traceEvents;
}

/** For how many milliseconds some events ran on the thread of `start`, from then until `end`. */
export function runningWithin(events: readonly TraceEvent[], start: TraceEvent, end: number): number {
  const within = events.filter(
    ({ pid, tid, ts }) => pid === start.pid && tid === start.tid && ts >= start.ts && ts < end,
  );
  return within.reduce((sum, { tdur = 0 }) => sum + tdur, 0) / 1000;
}
