import { expect, test } from "vitest";
import { createTraceResolver } from "../sources/trace-resolver.ts";
import { adviceOnRemoval } from "./removal.ts";

/** A `^` in the first line marks where the engine places the addition. */
async function adviceOn(marked: string, folder = "src") {
  const url = `https://site.test/${folder}/store.js`;
  const resolver = createTraceResolver(async () => marked.replace("^", ""));
  const { frames } = await resolver.resolve(`    at add (${url}:1:${marked.indexOf("^") + 1})`, "add");
  return adviceOnRemoval(frames, resolver);
}

test.each([
  "const all = new Map(); function add(k) { all.^set(k, 1) }\nfunction drop(k) { all.delete(k) }",
  "const $all = {}; function add(k) { $all[k] ^= 1 }\nconst drop = (k) => delete $all[k];",
  "class A { add(x) { this.#all.^push(x) }\ndrop(x) { this.#all.splice(this.#all.indexOf(x), 1) } }",
  "const a = { add(s, x) { s.byId[x.id] ^= x },\ndrop(state, id) { delete state.byId[id] } }",
  "const a = { add: (x) => set((s) => ({ all: [...s.^all, x] })),\ndrop: (x) => set((s) => ({ all: s.all.filter(f) })) }",
  "let all = []; function add(x) { all = [...^all, x] }\nfunction drop(x) { all = all.filter(f) }",
])("the removal is found in %s", async (source) => {
  expect(await adviceOn(source)).toMatch(/^Entries are removed in `drop` \(store.js:2(:\d+)?\)\. See that/);
});

test("each function that removes is named once, the nearest first", async () => {
  const source = `const all = new Set(); function add(x) { all.^add(x) }
    function drop(x, y) { all.delete(x); all.delete(y) }
    function reset() { for (const x of all) all.delete(x) }`;
  expect(await adviceOn(source)).toMatch(/in `drop` \(store.js:2[:\d]*\) and `reset` \(store.js:3[:\d]*\)\./);
});

test.each([
  ["the adding function's own", "function add(k) { all.^set(k, 1); all.delete(k - 1) }"],
  [
    "a namesake's",
    "const all = []; function add(x) { all.^push(x) }\nfunction drop(all) { all.splice(0, 1) }",
  ],
  ["another class's", "class A { add(x) { this.all.^add(x) } }\nclass B { drop(x) { this.all.delete(x) } }"],
  [
    "a property's",
    "const all = new Set(); function add(x) { all.^add(x) }\nfunction drop(x) { x.all.delete(x) }",
  ],
  ["a longer name's", "function add(x) { this.all.^add(x) }\nfunction drop(x) { this.small.delete(x) }"],
  [
    "an insertion",
    "const all = []; function add(x) { all.^push(x) }\nfunction put(x) { all.splice(1, 0, x) }",
  ],
  ["a selection", "let all = []; function add(x) { all = [...^all, x] }\nconst open = () => all.filter(f);"],
  [
    "that of a whole bucket",
    "function add(x) { byType[x.type].^push(x) }\nfunction drop(t) { delete byType[t] }",
  ],
])("%s is none", async (_, source) => {
  expect(await adviceOn(source)).toBe("");
});

test("a library's removal is not the user's to call, and a renderer's is no lead", async () => {
  const source = "const all = {}; function add(k) { all[k] ^= 1 }\nfunction drop(k) { delete all[k] }";
  expect(await adviceOn(source, "node_modules/kit")).toContain(
    "Look for the teardown in `kit` that leads there.",
  );
  expect(await adviceOn(source, "node_modules/react-dom")).toBe("");
});
