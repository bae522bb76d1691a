import { expect, test } from "vitest";
import { excerptOf } from "./excerpts.ts";
import { SourceText } from "./source-text.ts";

const at = (text, line, column) => excerptOf(new SourceText(text), { url: "", line, column });

test("has two lines on each side, less blank ones and map comments at its ends", () => {
  expect(at("a\r\nb\r\n\r\nd\r\ne\r\n//# sourceMappingURL=x\r\ng", 4, 1)).toEqual({
    firstLine: 2,
    lines: ["b", "", "d", "e"],
    line: 4,
    column: 1,
  });
});

test("of a minified line, is a window in which the column still points at the code", () => {
  const { lines, column } = at(`before\n${"x".repeat(5000)}new Map${"y".repeat(5000)}`, 2, 5001);
  expect(lines).toEqual([expect.stringMatching(/^…x{60}new Mapy{93}…$/)]);
  expect(lines[0].slice(column - 1)).toMatch(/^new Map/);
});

test("is null for a place that the file lacks", () => {
  expect([at("a", 2, 1), at("a", 1, 9)]).toEqual([null, null]);
});
