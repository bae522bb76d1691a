import { plural } from "../core/findings/wording.ts";
import type { Report } from "../core/report/format.ts";
import { reportToMarkdown } from "../core/report/markdown.ts";
import type { ShowCommand } from "./arguments.ts";
import { loadReport, reportToHtml, saveFile } from "./files.ts";
import { print } from "./output.ts";
import { formatReport } from "./print/findings.ts";
import { safeText, styleFor } from "./print/terminal.ts";

function heading({ url, collections, directiveEvents }: Report): string {
  const contents = `${plural(collections.length, "collection site")}, ${plural(directiveEvents.length, "directive event")}`;
  return `Keyhole report${url ? ` for ${safeText(url)}` : ""} (${contents})`;
}

/** `keyhole show` */
export async function show({ file, markdown, html }: ShowCommand): Promise<number> {
  const report = await loadReport(file);
  if (html !== undefined) await saveFile(html, await reportToHtml(report));
  print(
    markdown
      ? reportToMarkdown(report)
      : `${heading(report)}\n\n${formatReport(report, styleFor(process.stdout))}`,
  );
  return 0;
}
