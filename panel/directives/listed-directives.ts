import type { Finding } from "../../core/findings/finding.ts";
import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import { directiveKeys } from "./directive-log.ts";

export interface ListedDirective extends DirectiveSummary {
  /** Also its lane's. */
  key: string;
  /** The newest page that has it, whose counts these are. */
  page: InspectedPage;
  findings: Finding[];
}

/** The site's own directives, then those of the framework's that were used. */
export function listDirectives(pages: readonly InspectedPage[]): ListedDirective[] {
  const listed = new Map<string, ListedDirective>();
  for (const page of pages) {
    const { directives } = page.state.value.directives;
    const keys = directiveKeys(directives);
    for (const summary of directives) {
      const { id, builtIn, loads, alters, unloads } = summary;
      if (builtIn && loads + alters + unloads === 0) continue;
      const key = keys.get(id) ?? "";
      const findings = page.findings.value.filter(({ subject }) => subject.directive === id);
      listed.set(key, { ...summary, key, page, findings });
    }
  }
  return [...listed.values()].sort((a, b) => Number(a.builtIn) - Number(b.builtIn));
}
