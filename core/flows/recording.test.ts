import { expect, test } from "vitest";
import { withStep } from "./recording.ts";

const typed = (...values) => values.map((value) => ({ type: "change", selectors: ["input"], value }));
const scrolled = (...offsets) => offsets.map((y) => ({ type: "scroll", y }));
const at = (type, place) => ({ type, selectors: [place] });

test.each([
  [typed("c", "ca", "cat"), typed("cat")],
  [typed("c", "ca", "cat", "ca", "c", ""), typed("cat", "")],
  [scrolled(10, 50, 90, 40, 0), scrolled(90, 0)],
  [[at("hover", "a"), at("click", "a"), at("click", "a"), at("doubleClick", "a")], [at("doubleClick", "a")]],
  [
    [at("hover", "a"), at("click", "b"), at("click", "b")],
    [at("hover", "a"), at("click", "b"), at("click", "b")],
  ],
])("joins what one gesture gives (%#)", (events, steps) => {
  expect(events.reduce(withStep, [])).toEqual(steps);
});
