import type { Finding } from "../../core/findings/finding.ts";
import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import { isForeign } from "../../core/rules/directives/directive-suspicion.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import { directiveKeys } from "./directive-log.ts";

export interface ListedDirective extends DirectiveSummary {
  /** Also its lane's. */
  key: string;
  /** The newest page that has it, whose counts these are. */
  page: InspectedPage;
  findings: Finding[];
}

/** The site's own directives, then the libraries' and those of the framework's that were used. */
export function listDirectives(pages: readonly InspectedPage[]): ListedDirective[] {
  const listed = new Map<string, ListedDirective>();
  for (const page of pages) {
    const { directives } = page.state.value.directives;
    const keys = directiveKeys(directives);
    for (const summary of directives) {
      const { id, builtIn, loads, alters, unloads, live, isReplaced } = summary;
      if ((builtIn && loads + alters + unloads === 0) || (isReplaced && live === 0)) continue;
      const key = keys.get(id) ?? "";
      const findings = page.findings.value.filter(({ subject }) => subject.directive === id);
      listed.set(key, { ...summary, key, page, findings });
    }
  }
  return [...listed.values()].sort((a, b) => Number(isForeign(a)) - Number(isForeign(b)));
}
