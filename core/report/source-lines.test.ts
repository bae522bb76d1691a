import { expect, test } from "vitest";
import { factsOf } from "./finding-facts.ts";
import { codeFrame } from "./source-lines.ts";

const place = { url: "https://site.test/app.js", line: 12, column: 900 };
const excerptOf = (text, column, at = place) => ({ at, firstLine: 12, line: 12, lines: [text], column });

test("a caret points into a minified line, also past characters that are escaped", () => {
  const [line, caret] = codeFrame(excerptOf("…a\u001b(),b.push(c)…", 9));
  expect(line.slice(caret.indexOf("^"))).toBe("push(c)…");
  expect(codeFrame(excerptOf("  b.push(c);", 5))).toEqual(["> 12 | b.push(c);"]);
});

test("a minified bundle is only called the user's code by a source map", () => {
  const ownerAt = (excerpt) => factsOf({ ownership: { code: "user" }, excerpt })[0].text;
  expect(ownerAt(excerptOf("…b.push(c)…", 4))).toContain("or a dependency bundled with it");
  expect(ownerAt(excerptOf("…b.push(c)…", 4, { ...place, original: place }))).toBe("Your code");
  expect(ownerAt(excerptOf("b.push(c);", 3))).toBe("Your code");
});

test("short lines are minified too, beside a long one and with no spacing", () => {
  const excerpt = { ...excerptOf("", 9), firstLine: 11, lines: ["const{a:b}=c,d=…", "a&&b(),e.push(c)"] };
  expect(codeFrame({ ...excerpt, column: 10 })).toEqual([
    "  11 | const{a:b}=c,d=…",
    "> 12 | a&&b(),e.push(c)",
    "     |          ^",
  ]);
  expect(codeFrame({ ...excerpt, lines: ['const text = "A long…', "e.push(c);"] })).toHaveLength(2);
});
