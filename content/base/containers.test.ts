import { expect, test } from "vitest";
import { dropOldest, isOwnContainer, List, listFrom, SafeMap, SafeSet } from "./containers.ts";

/** Runs `work` while these methods throw, as on a page that has replaced them. */
function withBroken(methods, work) {
  const originals = methods.map(([owner, key]) => ({ owner, key, method: owner[key] }));
  const broken = () => {
    throw new Error("Page code ran");
  };
  try {
    originals.forEach(({ owner, key }) => void Reflect.set(owner, key, broken));
    return work();
  } finally {
    originals.forEach(({ owner, key, method }) => void Reflect.set(owner, key, method));
  }
}

test("lists, maps and sets use none of the page's methods", () => {
  const methods = [
    ...["push", "map", "filter", "join"].map((key) => [Array.prototype, key]),
    ...["get", "set", "keys"].map((key) => [Map.prototype, key]),
    [Set.prototype, "add"],
    ...[new Map(), new Set()].map((each) => [Object.getPrototypeOf(each.values()), "next"]),
  ];
  const text = withBroken(methods, () => {
    const squares = new SafeMap();
    for (const n of listFrom([1, 2, 3]).filter((each) => each > 1)) squares.set(n, n * n);
    const seen = new List();
    for (const key of squares.keys()) seen.push(squares.get(key));
    for (const member of new SafeSet().add("end")) seen.push(member);
    return seen.map(String).join();
  });
  expect(text).toBe("4,9,end");
});

test("what a list's methods make is a list, which a deep scan passes over", () => {
  const list = listFrom([1]);
  expect([list.map(String), list.concat([2]), list.slice(), new SafeMap()].map(isOwnContainer)).not.toContain(
    false,
  );
  expect([[], new Map(), null].map(isOwnContainer)).not.toContain(true);
});

test("a bounded cache drops its oldest keys", () => {
  const cache = new SafeMap().set("a", 1).set("b", 2).set("c", 3);
  dropOldest(cache, 2);
  expect([...cache.keys()]).toEqual(["c"]);
});
