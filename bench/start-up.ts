import { gzipSync } from "node:zlib";
import { readProbe } from "../cli/check/probe-script.ts";
import { startExtension } from "../e2e/support/devtools.ts";
import { startServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { runningWithin, startTrace, type TraceEvent } from "./trace.ts";

const TABS = 21;
const PAGE = "<script>0</script>";

interface Start {
  total: number;
  compiling: number;
}

function startIn(events: readonly TraceEvent[]): Start {
  const injection = events.find(({ name }) => name === "ScriptInjection::InjectJs");
  if (!injection) throw new Error("The trace shows no content script.");
  const compilations = events.filter(({ name }) => name === "V8.CompileCode");
  const compiling = runningWithin(compilations, injection, injection.ts + (injection.dur ?? 0));
  return { total: (injection.tdur ?? 0) / 1000, compiling };
}

function describe(starts: readonly Start[]): string {
  const middle = (part: keyof Start): string => milliseconds(median(starts.map((start) => start[part])));
  return `${middle("total")}, ${middle("compiling")} of it compiling`;
}

/** For how long the page's thread works on the probe, before it gets to the page's first script. */
export async function measureStartUp(): Promise<void> {
  const [browser, bare, tracked] = await Promise.all([startExtension(), startServer(), startServer()]);
  await browser.track(tracked.origin);
  const [first, second]: [Start[], Start[]] = [[], []];
  for (let tab = 0; tab < TABS; tab++) {
    // A new tab has a new process, which the untracked page starts up.
    const page = await browser.context.newPage();
    await page.goto(bare.page(PAGE));
    for (const starts of [first, second]) {
      const stop = await startTrace(browser, ["extensions", "disabled-by-default-v8.compile"]);
      await page.goto(tracked.page(PAGE));
      starts.push(startIn(await stop()));
    }
    await page.close();
  }
  printHeader("Probe", "Measured", "Target");
  printRow("Gzipped", `${(gzipSync(await readProbe()).length / 1000).toFixed(1)} KB`, "32 KB");
  printRow("Start-up, the first time in a process", describe(first), "3 ms");
  printRow("Start-up at the next load", describe(second), "3 ms");
  await Promise.all([browser.close(), bare.close(), tracked.close()]);
}
