import type { TraceResolver } from "../sources/positions.ts";
import type { Finding } from "./finding.ts";

/** The last step for any finding, suspected or confirmed: it adds what follows from its positions. */
export async function completeFinding(finding: Finding, _resolver: TraceResolver): Promise<Finding> {
  return finding;
}
