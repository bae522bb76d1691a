import { expect, test } from "vitest";
import { mergeHunts } from "./merge-hunts.ts";

const finding = (name, perCycle, more = {}) => ({
  id: `growing-array|${name}|`,
  kind: "growing-array",
  name,
  confidence: "confirmed",
  growth: {},
  holds: [],
  subject: {},
  bytes: { perCycle },
  ...more,
});
const on = (route, findings, more = {}) => ({
  route,
  findings,
  hunt: { collected: true, deepScan: true, notes: [], ...more },
});

test("ranks each finding once, at its worst, with the routes that confirm it", () => {
  const { findings } = mergeHunts([
    on("/a", [finding("small", 10), finding("large", 1, { confidence: "suspected" })]),
    on("/b", [finding("large", 500), finding("small", 20)]),
  ]);
  expect(findings).toMatchObject([
    { name: "large", routes: ["/b"] },
    { name: "small", routes: ["/a", "/b"], bytes: { perCycle: 20 } },
  ]);
});

test("a fault that an earlier link left is not the later link's", () => {
  const fault = finding("fault", 0, { confidence: "suspected", growth: null, count: 9 });
  expect(mergeHunts([on("/a", [fault]), on("/b", [fault])]).findings).toMatchObject([{ routes: ["/a"] }]);
});

test("one incomplete hunt makes the whole incomplete", () => {
  const { hunt } = mergeHunts([on("/a", []), on("/b", [], { deepScan: false, notes: ["Stopped."] })]);
  expect(hunt).toMatchObject({ deepScan: false, notes: ["Stopped."] });
});
