import { expect, test } from "vitest";
import { scoreOf } from "./score.ts";

const leak = { name: "tips", culprit: /tooltips/, lines: ["tip.js:8"], realGrowth: /memo/ };
const outcome = (...texts) => ({
  seconds: 1,
  verdict: "",
  reported: texts.map((text, rank) => ({ text, isFirst: rank === 0 })),
});

test("the culprit must come first, and the line must be the very one", () => {
  expect(scoreOf(leak, outcome("tooltips at /src/tip.js:8:3"), outcome())).toMatchObject({
    noticed: true,
    rankedFirst: true,
    line: true,
    twinClean: true,
  });
  expect(scoreOf(leak, outcome("ids at my-tip.js:8", "tooltips at tip.js:80"), outcome())).toMatchObject({
    noticed: true,
    rankedFirst: false,
    line: false,
  });
});

test("a twin is clean with its real growth, and not with more or after a failed run", () => {
  const isClean = (twin) => scoreOf(leak, outcome(), twin).twinClean;
  expect(isClean(outcome("memo"))).toBe(true);
  expect(isClean(outcome("memo", "ids"))).toBe(false);
  expect(isClean({ ...outcome(), reported: null })).toBe(false);
});
