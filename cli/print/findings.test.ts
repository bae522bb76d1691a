import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readReport } from "../../core/report/read-report.ts";
import { formatReport } from "./findings.ts";

const sample = readFileSync(new URL("../../core/report/fixtures/version-1.json", import.meta.url), "utf8");

test("no text in a report can steer the terminal, add a line or command a CI runner", () => {
  const hostile = "\u001b]0;title\u0007\u009b2J\r\n::error::x\u202e##[error]x##vso[task.complete]";
  const free = ["name", "summary", "remedy", "path", "url", "functionName", "context"];
  const spoil = (key: string, value: unknown) => {
    if (key === "samples" || key === "notes") return [hostile];
    return free.includes(key) && typeof value === "string" ? hostile : value;
  };
  const printed = formatReport(readReport(Buffer.from(JSON.stringify(JSON.parse(sample), spoil))));
  expect(printed).toContain("\\u001b]0;title\\u0007");
  expect(printed.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]|##\w*\[/u);
  expect(printed).not.toMatch(/^\s*::/m);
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
