import type { ExtensionBrowser, Inspection } from "../e2e/support/devtools.ts";
import { runningWithin, startTrace, type TraceEvent } from "./trace.ts";

/** In milliseconds. */
export interface AnswerTime {
  method: string;
  /** By the clock, which also runs while another process has the core. */
  elapsed: number;
  /** For how long the page's thread ran. */
  running: number;
  /** The part of that which went to garbage collection. */
  collecting: number;
}

const START = "answer ";
const END = "answered";
const COLLECTIONS = /^(MinorGC|MajorGC|V8\.GCIncrementalMarking)$/;

function answersIn(events: readonly TraceEvent[]): AnswerTime[] {
  const marks = events
    .filter(({ name }) => name.startsWith(START) || name === END)
    .sort((a, b) => a.ts - b.ts);
  const collections = events.filter(({ name }) => COLLECTIONS.test(name));
  return marks.flatMap((start, index) => {
    const end = marks[index + 1];
    if (start.name === END || end?.name !== END) return [];
    return {
      method: start.name.slice(START.length),
      elapsed: (end.ts - start.ts) / 1000,
      running: (end.tts - start.tts) / 1000,
      collecting: runningWithin(collections, start, end.ts),
    };
  });
}

/** Traces each script that the panel evaluates in the page, until the function it answers with is called. */
export async function timeAnswers(
  browser: ExtensionBrowser,
  { panel }: Inspection,
): Promise<() => Promise<AnswerTime[]>> {
  await panel.evaluate(`{
    const { inspectedWindow } = chrome.devtools;
    const original = inspectedWindow.eval;
    const mark = (name) => "void performance.mark(" + JSON.stringify(name) + ");";
    inspectedWindow.eval = (script, ...rest) => {
      const method = /method\\W+(\\w+)\\W+params/.exec(script.slice(0, 200))?.[1] ?? "script";
      const marked = mark("${START}" + method) + "try {" + script + "} finally {" + mark("${END}") + "}";
      return original.call(inspectedWindow, marked, ...rest);
    };
  }`);
  const stop = await startTrace(browser, ["blink.user_timing", "v8"]);
  return async () => answersIn(await stop());
}
