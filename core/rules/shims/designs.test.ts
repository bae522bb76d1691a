import { expect, test } from "vitest";
import { markPattern, shimName } from "./designs.ts";

test.each([
  ["_WeakMap_0525372723224784.37513419270676285", "_WeakMap_…"],
  ["$weakMap$k3j9x0q2zt1", "$weakMap$…"],
  ["weakmap:rand:0a9zk2m1x8c7v6b5n4q3w2e1r___", "weakmap:rand:…"],
  ["Symbol(meta)_4.k3j9x0q2zt1", "Symbol(meta)_…"],
  ["jQuery112406344865408313564", "jQuery…"],
  ["valueOf", "valueOf"],
  ["ng339", "ng339"],
  ["k3j9x0q2zt1", "…"],
])("the mark %s reads %s on every load", (mark, pattern) => {
  expect(markPattern(mark)).toBe(pattern);
});

test.each([
  [{ design: "parallel-arrays", name: "Collection", replaces: "WeakMap" }, "WeakMap"],
  [{ design: "buckets", name: "ComponentMap", path: "window.app.styles", field: "keys" }, "ComponentMap"],
  [{ design: "central-cache", name: "jQuery", path: "window.$", field: "cache" }, "jQuery.cache"],
  [
    { design: "central-cache", name: "U", path: "window.angular.element", field: "cache" },
    "angular.element.cache",
  ],
  [{ design: "central-cache", name: "", mark: "jQuery21400123456789", field: "cache" }, "jQuery… cache"],
  [{ design: "value-of", name: "", mark: "valueOf" }, "valueOf"],
  [{ design: "hidden-locker", name: "", mark: "k3j9x0q2zt1" }, "(anonymous)"],
])("a shim is named by the best that is known of it: %o", (shim, name) => {
  expect(shimName(shim)).toBe(name);
});
