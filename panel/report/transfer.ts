import type { Report } from "../../core/report/format.ts";
import { checkReportSize, readReport } from "../../core/report/read-report.ts";
import { SavedPage } from "../../core/report/saved-page.ts";
import { buildReport } from "../../core/report/write-report.ts";
import { InspectedPage } from "../store/inspected-page.ts";
import type { PageFinding } from "../store/store.ts";

/** One page's collections and events, with the findings of every page. */
export function reportOf(page: InspectedPage, findings: readonly PageFinding[]): Promise<Report> {
  return buildReport({
    source: { context: page.label, state: page.state.value, trace: page.traces.resolve },
    // Another page's ids would point at the wrong rows of this one.
    findings: findings.map((each) => (each.page === page ? each.finding : { ...each.finding, subject: {} })),
    hunt: page.hunt.value,
  });
}

/** Rejects with a message fit to show. */
export async function pageFromFile(file: Blob): Promise<InspectedPage> {
  checkReportSize(file.size);
  return pageOf(readReport(new Uint8Array(await file.arrayBuffer())));
}

export function pageOf(report: Report): InspectedPage {
  const saved = new SavedPage(report);
  const page = new InspectedPage({
    contextId: "report",
    origin: URL.parse(report.url)?.origin ?? "",
    label: saved.context,
    state: saved.state,
    trace: (stack, naming) => saved.trace(stack, naming),
    live: null,
  });
  page.addConfirmed(report.findings);
  page.hunt.value = report.hunt;
  return page;
}
