import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findingToMarkdown, reportToMarkdown } from "./markdown.ts";
import { readReport } from "./read-report.ts";

const { findings } = readReport(readFileSync(new URL("./fixtures/version-1.json", import.meta.url)));
const finding = findings.find(({ name }) => name === "openPanels");

test("gives the evidence, the remedy and where to look", () => {
  expect(findingToMarkdown(finding)).toMatch(
    /^### Confirmed: `openPanels`\n\n`openPanels` \(app\.js:1\) is a Map.*\*\*Remedy:\*\* Delete.*Growth: \+1 each cycle.*Grown at:\n {2}- `.*app\.js:\d+:\d+`/s,
  );
});

test("a report has its totals as a table, and source text cannot leave its code block", () => {
  const report = readReport(readFileSync(new URL("./fixtures/every-detail.json", import.meta.url)));
  report.findings[0].excerpt.lines = ["```", "a\n```\n<img>", "~~~"];
  const markdown = reportToMarkdown(report);
  expect(markdown).toContain("| Script heap | 2 MB → 2.1 MB | +40 KB each cycle, 98% explained |");
  expect(markdown).toMatch(/\n```text\n {2}11 \| ```\n> 12 \| a.*<img>\n {2}13 \| ~~~\n```\n/);
});

test("the page's text stays text", () => {
  const pieces = [
    "`",
    "``",
    "\\",
    "\n",
    "\r",
    " ",
    "<img>",
    "[a](b)",
    "![",
    "# ",
    "*",
    "@ada",
    "https://a",
    "&lt;",
    "a",
  ];
  const hostile = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(""));
  const withText = (text: string) =>
    findingToMarkdown({
      ...finding,
      name: text,
      context: text,
      summary: text,
      remedy: text,
      path: text,
      samples: [text],
      routes: [text],
      retainers: [{ label: text, note: text, position: { url: text, line: 1, column: 1 } }],
      ownership: { code: text, package: text, drivenAt: null },
      component: { name: text, framework: text, definedAt: null },
      growthStack: [{ url: text, line: 1, column: 1, functionName: text, library: false }],
      holds: [{ kind: "growing-array", name: text, summary: text, createdAt: null }],
    });
  const lineCount = withText("plain").split("\n").length;
  fc.assert(
    fc.property(hostile, (text) => {
      const lines = withText(text).split(/\r|\n/);
      expect(lines).toHaveLength(lineCount);
      for (const line of lines) {
        // Read as a renderer does: an escape or a code span, whichever starts first, is inert.
        const live = line.replace(/^### |^\*\*Remedy:\*\*/, "").replace(/\\[!-/:-@[-`{-~]|`[^`]+`(?!`)/g, "");
        expect(live).not.toMatch(/[`<>[\]*#@&\\]|:\/\//);
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});
