import { describe, expect, test } from "vitest";
import { judge } from "./gate.ts";

const leak = (name, file, line, more = {}) => ({
  id: `growing-collection|${name}|${file}:${line}`,
  kind: "growing-collection",
  confidence: "confirmed",
  name,
  createdAt: null,
  grownAt: { url: `https://app.example/assets/${file}`, line, column: 5 },
  creationStack: [],
  growthStack: [],
  path: null,
  holds: [],
  subject: {},
  growth: { sizes: [], perCycle: 1 },
  ...more,
});
const bytes = (perCycle) => ({ bytes: { perCycle, total: 0 } });
const excerpt = (...lines) => ({ excerpt: { lines } });
const standings = (findings, before, rules = {}) =>
  judge(findings, { baseline: { findings: before }, ...rules }).leaks.map(({ standing }) => standing);

describe("a leak is known again", () => {
  test.each([
    ["index-BxK3_a9f.js", "index-Dq-8Zk2m.js"],
    ["index-abcdefgh.js", "index-Dq18Zk2m.js"],
    ["main.3f2a1b9c.chunk.js", "main.aa01bc77.chunk.js"],
    ["chunk-5FQ2XKLM.js", "chunk-ZZABCDEF.js"],
    ["431.9c41f0de77aa01bc.js", "518.0de77aa01bc9c41f.js"],
    ["app.js?v=1", "app.js?v=2"],
  ])("in %s rebuilt as %s, on another line", (before, now) => {
    expect(standings([leak("cache", now, 90)], [leak("cache", before, 12)])).toEqual(["known"]);
  });

  test("under another minified name", () => {
    expect(standings([leak("Ze._info", "app.js", 1)], [leak("fe._info", "app.js", 1)])).toEqual(["known"]);
  });

  test("in a file that was renamed", () => {
    const code = excerpt("cache.set(element, state)");
    expect(standings([leak("cache", "new.js", 3, code)], [leak("cache", "old.js", 9, code)])).toEqual([
      "known",
    ]);
  });
});

test.each([
  ["another name", leak("queue", "a.js", 12), leak("cache", "a.js", 12)],
  ["another short name in source", leak("ids", "a.js", 12), leak("map", "a.js", 12)],
  ["another file", leak("cache", "b.js", 12), leak("cache", "a.js", 12)],
  [
    "other code",
    leak("cache", "a.js", 5, excerpt("function preview(image) {}")),
    leak("cache", "a.js", 5, excerpt("class Session extends Store {}")),
  ],
  [
    "another fault of a directive",
    leak("x", "a.js", 5, { kind: "directive-retained" }),
    leak("x", "a.js", 5, { kind: "directive-leftover" }),
  ],
  [
    "a mere suspect in the baseline",
    leak("cache", "a.js", 5),
    leak("cache", "a.js", 5, { confidence: "suspected" }),
  ],
])("a leak is new with %s", (_, now, before) => {
  expect(standings([now], [before])).toEqual(["new"]);
});

test("one leak in the baseline excuses only one, the likest", () => {
  expect(
    standings([leak("cache", "a.js", 80), leak("cache", "a.js", 14)], [leak("cache", "a.js", 12)]),
  ).toEqual(["new", "known"]);
});

test.each([
  [bytes(14_000), bytes(10_000), "known"],
  [bytes(16_000), bytes(10_000), "worse"],
  [bytes(600), bytes(200), "known"],
  [bytes(9_000), {}, "known"],
  [{ growth: { perCycle: 2 } }, {}, "worse"],
])("%j after %j is %s", (now, before, standing) => {
  expect(standings([leak("cache", "a.js", 5, now)], [leak("cache", "a.js", 5, before)])).toEqual([standing]);
});

test("an allowance passes what is under it, and nothing of unknown size", () => {
  const findings = [bytes(999), bytes(1_000), {}].map((size) => leak("cache", "a.js", 5, size));
  expect(standings(findings, [], { allow: 1_000 })).toEqual(["allowed", "new", "new"]);
});

test("what is gone is fixed, unless it is only ignored", () => {
  const baseline = { findings: [leak("cache", "a.js", 5), leak("queue", "a.js", 9)] };
  expect(judge([], { baseline, ignore: ["queue"] }).fixed).toMatchObject([{ name: "cache" }]);
});

test("leaks that a baseline lists apart, and that are now one finding, are neither worse nor fixed", () => {
  const [cache, queue] = ["cache", "queue"].map((name) => leak(name, "a.js", 5, bytes(10_000)));
  const judged = (perCycle) =>
    judge([{ ...cache, ...bytes(perCycle), holds: [queue] }], { baseline: { findings: [cache, queue] } });
  expect(judged(20_000)).toMatchObject({ leaks: [{ standing: "known" }], fixed: [] });
  expect(judged(40_000).leaks).toMatchObject([{ standing: "worse" }]);
});
