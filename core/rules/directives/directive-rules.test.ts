import { expect, test } from "vitest";
import { directiveRules, measureDirectives } from "./directive-rules.ts";

function stateWith(fault, { unloads = 30, stalls = 0, adapter = "watching", ...more } = {}) {
  const faults = [{ count: 0, doubtful: 0, stack: null, detail: null, site: 1, samples: [], ...fault }];
  const row = {
    id: 0,
    name: "v-row",
    framework: "Vue",
    stack: null,
    builtIn: false,
    loads: 30,
    unloads,
    faults,
    ...more,
  };
  return {
    collections: { sites: [{ id: 1, stack: 0, notable: [{ stalls }] }] },
    directives: { adapters: [{ framework: "Vue", state: adapter }], directives: [row] },
  };
}

function verdicts(...args) {
  const state = stateWith(...args);
  return directiveRules
    .flatMap((rule) => rule(state))
    .map(({ awaitsGc, role }) => (awaitsGc ? "doubt" : role));
}

test("doubtful cases wait for a collection, also when they would only raise a count", () => {
  expect(verdicts({ kind: "interval", doubtful: 30 })).toEqual(["doubt"]);
  expect(verdicts({ kind: "interval", count: 20, doubtful: 10 })).toEqual(["cause", "doubt"]);
  expect(verdicts({ kind: "interval", count: 30 })).toEqual(["cause"]);
});

test("an element must outlive two collections, except in a hunt", () => {
  const once = { kind: "retained-element", count: 30, recent: 30, trees: 0 };
  expect(verdicts(once)).toEqual(["doubt"]);
  expect(measureDirectives(stateWith(once))).toMatchObject([{ count: 30 }]);
});

test("entries in a cache that evicts are no leftovers", () => {
  expect(verdicts({ kind: "entry", count: 50 }, { unloads: 500, stalls: 1 })).toEqual([]);
  expect(verdicts({ kind: "entry", count: 50 }, { unloads: 500 })).toEqual(["cause"]);
});

test("a view or two put aside is no missing unload", () => {
  expect(verdicts({ kind: "missing-unload", count: 200, trees: 2 })).toEqual([]);
  expect(verdicts({ kind: "missing-unload", count: 3, trees: 3 })).toEqual(["cause"]);
});

test("a component's entries count from the third visit, since a cache fills on the first", () => {
  expect(verdicts({ kind: "entry", count: 30, trees: 1 }, { isComponent: true })).toEqual([]);
  expect(verdicts({ kind: "entry", count: 30, trees: 3 }, { isComponent: true })).toEqual(["cause"]);
});

test("a library's root that it unmounts late is no missing unload", () => {
  const orphans = { kind: "missing-unload", count: 9, detail: "observer" };
  expect(verdicts(orphans, { library: "ui", unloads: 4 })).toEqual([]);
  expect(verdicts(orphans, { library: "ui", unloads: 0 })).toEqual(["cause"]);
});

test("a failed adapter's counts raise nothing", () => {
  expect(verdicts({ kind: "missing-unload", count: 30 }, { adapter: "failed" })).toEqual([]);
});

test("a hunt measures leaks below the thresholds, and no mere faults", () => {
  const few = { kind: "retained-element", count: 2 };
  expect(verdicts(few)).toEqual([]);
  expect(measureDirectives(stateWith(few))).toMatchObject([{ kind: "directive-retained", count: 2 }]);
  expect(verdicts({ kind: "error", count: 2 })).toEqual(["fault"]);
  expect(measureDirectives(stateWith({ kind: "error", count: 2 }))).toEqual([]);
});
