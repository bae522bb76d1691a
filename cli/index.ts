/** The package's programming interface: the hunt of `keyhole check`, for a page in your own Playwright test. */

export type { Consequence, Finding, FindingKind, Growth } from "../core/findings/finding.ts";
export type { HuntProgress } from "../core/hunt/hunt.ts";
export type { Report } from "../core/report/format.ts";
export { reportToMarkdown } from "../core/report/markdown.ts";
export { ReportError, readReport } from "../core/report/read-report.ts";
export { serializeReport } from "../core/report/write-report.ts";
export type { Frame, Position } from "../core/sources/positions.ts";
export { type HuntOptions, hunt } from "./check/hunt-page.ts";
export { type LeakOptions, leakMatchers } from "./check/leak-matchers.ts";
export { installProbe } from "./check/probe-script.ts";
export type { Scenario } from "./check/scenario.ts";
export { reportToHtml } from "./files.ts";
export { formatReport } from "./print/findings.ts";
