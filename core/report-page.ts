import type { Report } from "./report/format.ts";

/* A report as a web page: the panel's views in one file, with the report as data in it. */

/** The page without a report, by its path in the built extension and beside the built command line. */
export const TEMPLATE_FILE = "report.template";
export const DATA_ELEMENT_ID = "report";
export const EMPTY_DATA_ELEMENT = `<script type="application/json" id="${DATA_ELEMENT_ID}"></script>`;

export function reportPage(template: string, report: Report): string {
  // Without `<`, no text of the page's can end the element.
  const json = JSON.stringify(report).replaceAll("<", "\\u003c");
  return template.replace(EMPTY_DATA_ELEMENT, () => EMPTY_DATA_ELEMENT.replace("><", () => `>${json}<`));
}
