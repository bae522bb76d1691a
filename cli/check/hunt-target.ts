import scanScript from "../../content/deep-scan/deep-scan.ts?page-script";
import shimsScript from "../../content/shims/private-stores.ts?page-script";
import type { HuntTarget } from "../../core/hunt/target.ts";
import { sendByEvaluating } from "../../core/protocol/probe-client.ts";
import { Session } from "../../core/session/session.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import type { PageLink } from "./page-link.ts";
import { textLoader } from "./page-text.ts";
import { readReader } from "./probe-script.ts";
import { reachWorkers } from "./worker-links.ts";

/** The top frame of a tab, as a hunt reaches it. */
export function targetOn(link: PageLink): HuntTarget {
  const resolver = createTraceResolver(textLoader(link));
  const evaluate = (script: string): Promise<unknown> => link.evaluate(script);
  return {
    resolver,
    isInspected: false,
    session: new Session(sendByEvaluating(evaluate, readReader), resolver),
    collectGarbage: () => link.send("HeapProfiler.collectGarbage"),
    reachWorkers: () => reachWorkers(link),
    deepScan: { scanScript, shimsScript, evaluate, withDebugger: (work) => work(link) },
  };
}
