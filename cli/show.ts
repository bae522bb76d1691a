import { readFile, stat } from "node:fs/promises";
import { plural } from "../core/findings/wording.ts";
import type { Report } from "../core/report/format.ts";
import { reportToMarkdown } from "../core/report/markdown.ts";
import { checkReportSize, readReport } from "../core/report/read-report.ts";
import { fileError } from "./file-errors.ts";
import { formatReport } from "./print/findings.ts";
import { safeText, styleFor } from "./print/terminal.ts";

async function loadReport(file: string): Promise<Report> {
  const unreadable = (thrown: unknown): never => {
    throw fileError(`Cannot read ${file}`, thrown);
  };
  checkReportSize((await stat(file).catch(unreadable)).size);
  return readReport(await readFile(file).catch(unreadable));
}

function heading({ url, collections, directiveEvents }: Report): string {
  const contents = `${plural(collections.length, "collection site")}, ${plural(directiveEvents.length, "directive event")}`;
  return `Keyhole report${url ? ` for ${safeText(url)}` : ""} (${contents})`;
}

/** `keyhole show` */
export async function show(file: string, markdown: boolean): Promise<number> {
  const report = await loadReport(file);
  console.log(
    markdown
      ? reportToMarkdown(report)
      : `${heading(report)}\n\n${formatReport(report, styleFor(process.stdout))}`,
  );
  return 0;
}
