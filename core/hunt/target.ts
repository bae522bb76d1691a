import type { Cdp, PageContext } from "../host.ts";
import type { Session } from "../session/session.ts";
import type { TraceResolver } from "../sources/positions.ts";

/** What a deep scan needs. The scripts are page scripts, which `core` cannot import. */
export interface DeepScanAccess extends Pick<PageContext, "withDebugger" | "evaluate"> {
  /** content/deep-scan/deep-scan.ts */
  scanScript: string;
  /** content/shims/private-stores.ts */
  shimsScript: string;
}

export interface ReachedWorker extends Pick<Cdp, "send"> {
  url: string;
}

export interface ReachedWorkers {
  workers: ReachedWorker[];
  release(): Promise<void>;
}

/** The frame or worker to hunt in, as the panel or Playwright reaches it. */
export interface HuntTarget extends Pick<PageContext, "collectGarbage"> {
  session: Session;
  resolver: TraceResolver;
  /** Or a sentence on why this browser cannot scan. */
  deepScan: DeepScanAccess | { unavailable: string };
  /** DevTools is open on it, and may keep things itself. */
  isInspected: boolean;
  /** For a host that cannot hunt in a worker, and so weighs each. */
  reachWorkers?(): Promise<ReachedWorkers>;
}
