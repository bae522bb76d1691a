import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readReport } from "../../core/report/read-report.ts";
import { formatReport } from "./findings.ts";

const sample = readFileSync(new URL("../../core/report/fixtures/version-1.json", import.meta.url), "utf8");
const detailed = readFileSync(
  new URL("../../core/report/fixtures/every-detail.json", import.meta.url),
  "utf8",
);

test.each([sample, detailed])(
  "no text in report %# can steer the terminal, add a line or command a CI runner",
  (json) => {
    const hostile = "\u001b]0;title\u0007\u009b2J\r\n::error::x\u202e##[error]x##vso[task.complete]";
    const free = [
      "name",
      "summary",
      "remedy",
      "path",
      "url",
      "functionName",
      "context",
      "kind",
      "confidence",
      "label",
      "note",
      "package",
      "code",
      "metric",
    ];
    const spoil = (key: string, value: unknown) => {
      if (["samples", "notes", "lines", "routes"].includes(key)) return [hostile];
      return free.includes(key) && typeof value === "string" ? hostile : value;
    };
    const printed = formatReport(readReport(Buffer.from(JSON.stringify(JSON.parse(json), spoil))));
    expect(printed).toContain("\\u001b]0;title\\u0007");
    expect(printed.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]|##\w*\[/u);
    expect(printed).not.toMatch(/^\s*::/m);
  },
);

test("prints a finding's code, bytes, owner and chain, a bound, and the totals", () => {
  const printed = formatReport(readReport(Buffer.from(detailed)));
  for (const part of [
    "> 12 |   init(canvas.current); // <b>draws</b>",
    "About 39 KB more each cycle, 196 KB in all",
    "The dependency `charts`, driven by your code at cart.js:12",
    "5 unmounted `Cart` (cart.js:9)",
    "+1 each cycle: 2 → 3 → … → 5",
    "└ .charts",
    "2. Bounded: prices",
    "Memory grows by 40 KB each cycle, and the findings explain 98% of that.",
    "Buffers      ▁▁▁▁  9 KB           flat (+8 B each cycle is within noise)",
    "1 confirmed leak after 3 cycles. 1 growing holder is bounded.",
  ]) {
    expect(printed).toContain(part);
  }
});

test("a stack is in its true order, with runs of library frames folded", () => {
  const report = readReport(Buffer.from(sample));
  const frame = (functionName: string, library = true) => ({
    url: "a.js",
    line: 1,
    column: 1,
    functionName,
    library,
  });
  const inner = Array.from({ length: 30 }, () => frame("inner"));
  const growthStack = [frame("adds"), ...inner, frame("subscribe"), frame("mine", false)];
  expect(formatReport({ ...report, findings: [{ ...report.findings[0], growthStack }] })).toMatch(
    /adds.*\n +… 30 library frames\n +subscribe.*\n +mine/,
  );
});
