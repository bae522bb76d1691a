import { expect, test } from "vitest";
import { mayBeWarmingUp } from "./growing-collections.ts";

test.each([
  ["dependency", "kit", 99, true],
  ["dependency", "kit", 100, false],
  ["driven", "kit", 20, false],
  ["driven", "turbopack", 1_000, true],
])(
  "the growth of a %s collection of %s, to %i entries, may be a warm-up: %s",
  (code, name, count, expected) => {
    const finding = { kind: "growing-collection", ownership: { code }, count, createdAt: { package: name } };
    expect(mayBeWarmingUp(finding)).toBe(expected);
  },
);
