import { expect, test } from "vitest";
import { withStep } from "./join-steps.ts";

const typed = (...values) => values.map((value) => ({ type: "change", selectors: ["input"], value }));
const scrolled = (...offsets) => offsets.map((y) => ({ type: "scroll", y }));
const at = (type, place) => ({ type, selectors: [place] });

test.each([
  [typed("c", "ca", "cat"), typed("cat")],
  [typed("c", "ca", "cat", "ca", "c", ""), typed("cat", "")],
  [typed("large", "small"), typed("large", "small")],
  [scrolled(10, 50, 90, 40, 0), scrolled(90, 0)],
  [[at("click", "a"), at("click", "a"), at("doubleClick", "a")], [at("doubleClick", "a")]],
  [
    [at("click", "a"), at("click", "a")],
    [at("click", "a"), at("click", "a")],
  ],
])("joins what one gesture gives (%#)", (events, steps) => {
  expect(events.reduce(withStep, [])).toEqual(steps);
});
