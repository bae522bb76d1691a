import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { PROBE_GLOBAL } from "../core/protocol/wire.ts";
import type { TestServer } from "../e2e/support/server.ts";
import type { Tab } from "./plain-browser.ts";

const SAMPLING_MICROSECONDS = 200;
export const PAGE = "page";
export const GARBAGE_COLLECTOR = "(garbage collector)";

interface ProfileNode {
  callFrame: { functionName: string; url: string; lineNumber: number; columnNumber: number };
  id: number;
  hitCount: number;
  children?: number[];
}

/** The probe as an ordinary script with a source map, so that samples can be traced to its files. */
export interface MappedProbe {
  url: string;
  map: TraceMap;
}

export async function serveMappedProbe(server: TestServer): Promise<MappedProbe> {
  const url = await server.bundle("content/probe.iife.ts", {
    // The real build supplies it, and only a deep scan reads it.
    define: { probeScript: "null" },
    build: { target: "esnext", rolldownOptions: { output: { strict: true, topLevelVar: false } } },
  });
  return { url, map: new TraceMap(await (await fetch(`${url}.map`)).text()) };
}

/** Without it, a profile would show a probe that costs nothing. */
export async function assertProbeRuns(tab: Tab): Promise<void> {
  if (!(await tab.evaluate(`"${PROBE_GLOBAL}" in this`))) throw new Error("The mapped probe did not start.");
}

/**
 * Counts the main thread's samples by the probe's source file, as in `base/stacks.ts`. A built-in counts for
 * its caller. The rest is under `PAGE` and `GARBAGE_COLLECTOR`.
 */
export async function sampleByFile(
  tab: Tab,
  probe: MappedProbe,
  work: () => Promise<unknown>,
): Promise<Map<string, number>> {
  const { profile } = await tab.whileAttached(async (send) => {
    await send("Profiler.enable");
    await send("Profiler.setSamplingInterval", { interval: SAMPLING_MICROSECONDS });
    await send("Profiler.start");
    await work();
    return send<{ profile: { nodes: ProfileNode[] } }>("Profiler.stop");
  });
  const nodes = new Map(profile.nodes.map((node) => [node.id, node]));
  const samples = new Map<string, number>();
  const visit = ({ callFrame, hitCount, children = [] }: ProfileNode, caller: string): void => {
    const { functionName, url, lineNumber, columnNumber } = callFrame;
    if (functionName === "(idle)") return;
    let file = functionName === GARBAGE_COLLECTOR ? functionName : url === "" ? caller : PAGE;
    if (url === probe.url) {
      const { source } = originalPositionFor(probe.map, { line: lineNumber + 1, column: columnNumber });
      file = source?.replace(/.*content\//, "") ?? caller;
    }
    samples.set(file, (samples.get(file) ?? 0) + hitCount);
    for (const id of children) visit(nodes.get(id) as ProfileNode, file);
  };
  visit(profile.nodes[0] as ProfileNode, PAGE);
  return samples;
}
