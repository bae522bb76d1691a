import { expect, test } from "vitest";
import { filterMatcher } from "./filter.ts";

test.for([
  ["", true],
  ["MAP data", true],
  ["map set", false],
  ["map -weak", true],
  ["map -data", false],
  ["/^element.*:\\d+$/", true],
  ["/^data/", false],
  ["/(/", false],
] as const)("%j matches: %s", ([filter, matches]) => {
  expect(filterMatcher(filter)("elementMap Map data.js:12")).toBe(matches);
});
