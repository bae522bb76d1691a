import { expect, test } from "vitest";
import { BoundedCache } from "./bounded-cache.ts";

test("forgets what was used longest ago, by weight, but never the newest", () => {
  const cache = new BoundedCache(10);
  const made = [];
  const use = (key) => cache.obtain(key, 4, () => made.push(key));
  for (const key of "abacab") use(key);
  expect(made.join("")).toBe("abcb");
  cache.addWeight("a", 100);
  for (const key of "ab") use(key);
  expect(made.join("")).toBe("abcbb");
});
