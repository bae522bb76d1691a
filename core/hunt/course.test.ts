import { expect, test } from "vitest";
import { risesEvenlyTo, setbackAfter, trendOfCourse } from "./course.ts";

const seriesOf = (sizes) => ({ sizes, cycles: sizes.map((_, cycle) => cycle) });
const trendOf = (before, since, earlier?) =>
  trendOfCourse(
    { series: seriesOf(since), setback: setbackAfter({ series: seriesOf(before), setback: earlier }) },
    4,
  );

test.each([
  ["rises past its peak for long enough", [50, 51, 52], [50, 51, 52, 53, 54], "growing"],
  ["fell before it was seen to rise", [52], [50, 51, 52, 53, 54], "growing"],
  ["has only just fallen", [50, 51, 52], [50], "undecided"],
  ["is past its peak too soon to tell", [50, 55], [54, 59, 64], "undecided"],
  ["is back at its peak, as before a trim", [96, 98, 100], [93, 95, 97, 99, 101], "undecided"],
  ["was cut by half", [98, 99, 100], [50, 51, 52, 53, 54], "stopped"],
  ["skips a cycle since", [50, 51, 52], [51, 52, 52, 54, 55], "stopped"],
  ["was not rising before", [52, 52, 52], [50, 51, 52, 53, 54], "stopped"],
])("a holder that %s", (_, before, since, trend) => {
  expect(trendOf(before, since)).toBe(trend);
});

test("a second fall is not forgiven", () => {
  const first = setbackAfter({ series: seriesOf([50, 51]) });
  expect(trendOf([50, 51, 52], [50, 51, 52, 53, 54], first)).toBe("stopped");
});

test.each([
  ["rose through its fall, and for long enough", [3, 4, 5, 6, 7], "growing", 5],
  ["rose through its fall", [4, 5, 6, 7], "undecided", 5],
  ["began to rise only in added cycles", [5, 6, 7], "stopped", 6],
  ["fell with it, as after a trim", [4, 5, 6, 7], "stopped", 4],
])("a holder that falls again and again, and whose survivors %s", (_, cycles, trend, fellIn) => {
  const course = {
    series: { cycles: [fellIn, 7], sizes: [60, 80] },
    setback: { peak: 90, rate: 0, isIsolated: false },
    survivors: { cycles, sizes: cycles.map((cycle) => 40 + cycle) },
  };
  expect(trendOfCourse(course, 4)).toBe(trend);
});

test("survivors rise evenly if each step is within a factor of two of those before", () => {
  const counts = [48, 49, 50, 56, 57];
  expect(counts.filter((count) => risesEvenlyTo(count, seriesOf([40, 44, 48])))).toEqual([50, 56]);
});
