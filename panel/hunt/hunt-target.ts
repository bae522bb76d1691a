import scanScript from "../../content/deep-scan/deep-scan.ts?page-script";
import shimsScript from "../../content/shims/private-stores.ts?page-script";
import type { PanelHost } from "../../core/host.ts";
import type { HuntTarget } from "../../core/hunt/target.ts";
import type { LivePage } from "../store/inspected-page.ts";

export function targetFor({ session, context }: LivePage, host: PanelHost, deepScan: boolean): HuntTarget {
  const { withDebugger, evaluate, collectGarbage } = context;
  const common = { session, resolver: session.resolver, isInspected: true };
  const unavailable = host.unavailable("deepScan") ?? (deepScan ? null : "The deep scan was turned off.");
  if (unavailable === null)
    return { ...common, collectGarbage, deepScan: { scanScript, shimsScript, withDebugger, evaluate } };
  // Forcing a collection takes the debugger too, so the hunt is left to invite one.
  return { ...common, collectGarbage: async () => {}, deepScan: { unavailable } };
}
