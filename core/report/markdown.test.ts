import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findingToMarkdown } from "./markdown.ts";
import { readReport } from "./read-report.ts";

const { findings } = readReport(readFileSync(new URL("./fixtures/version-1.json", import.meta.url)));
const finding = findings.find(({ name }) => name === "openPanels");

test("gives the evidence, the remedy and where to look", () => {
  expect(findingToMarkdown(finding)).toMatch(
    /^### Confirmed: `openPanels`\n\n`openPanels` \(app\.js:1\) is a Map.*\*\*Remedy:\*\* Delete.*Growth: \+1 each cycle.*Grown at:\n {2}- `.*app\.js:\d+:\d+`/s,
  );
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
