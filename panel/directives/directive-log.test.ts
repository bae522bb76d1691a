import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_EVENTS } from "../../core/session/directives-state.ts";
import { familyOf } from "./directive-log.ts";
import { LogBuilder } from "./log-builder.ts";
import { filterEntries, textMatcher } from "./log-filter.ts";
import { fillBand } from "./timeline/band-pixels.ts";
import { barAt, packRows, placeBar, placeLanes } from "./timeline/lane-layout.ts";

/** Each event is `[phase, at, binding, more]`, of the first of `names` unless `more` says otherwise. */
function pageOf(events, { key = 1, timeOrigin = 0, now = 1000, names = ["row", "list"] } = {}) {
  const blank = { directive: 0, parent: null, depth: 0, element: "<li>", error: null, unbalanced: false };
  const directives = {
    directives: names.map((name, id) => ({ id, name, framework: "Alpine" })),
    events: events.map(([phase, at, binding, more], number) => ({
      ...blank,
      phase,
      at,
      binding,
      number,
      ...more,
    })),
  };
  return { key, state: { page: { url: "", timeOrigin, now }, directives } };
}

const buildLog = (pages) => new LogBuilder().update(pages);
const logOf = (...events) => buildLog([pageOf(events)]);
const bars = (log) => log.lanes[0].bindings.map(({ loaded }) => loaded && [loaded.from, loaded.to]);

describe("the log", () => {
  test("a bar runs from load to unload, or on without end", () => {
    expect(bars(logOf(["load", 1, 1], ["load", 2, 2], ["alter", 3, 1], ["unload", 4, 1]))).toEqual([
      [1, 4],
      [2, Infinity],
    ]);
  });

  test("a component that loads after its children is still their parent", () => {
    const { entries } = logOf(["load", 1, 2, { parent: 1, depth: 1 }], ["load", 2, 1]);
    expect(familyOf(entries[1].binding).map(({ id }) => id)).toEqual([1, 2]);
  });

  test("a dropped load starts its bar with the log; an alter or a stray unload alone has none", () => {
    const log = logOf(["alter", 5, 1], ["unload", 7, 2], ["unload", 8, 3, { unbalanced: true }]);
    expect(bars(log)).toEqual([null, [5, 7], null]);
  });

  test("events within one tick of the clock keep their order", () => {
    const [a, b, c] = logOf(["load", 5, 1], ["load", 5, 2], ["load", 4, 3]).entries.map(({ time }) => time);
    expect(a < b && b < c && c < 5.01).toBe(true);
  });

  test("documents share lanes and a clock, and a left one's bars end with it", () => {
    const log = buildLog([
      pageOf([["load", 1, 1]], { now: 50 }),
      pageOf([["load", 2, 1, { directive: 1 }]], { key: 2, timeOrigin: 100, names: ["other", "row"] }),
    ]);
    expect(log.lanes.map(({ name }) => name)).toEqual(["row"]);
    expect(bars(log)).toEqual([
      [1, 50],
      [102, Infinity],
    ]);
    expect(new Set(log.entries.map(({ key }) => key)).size).toBe(2);
  });

  test("it keeps the newest events of all documents", () => {
    const many = Array.from({ length: MAX_EVENTS - 1 }, (_, at) => ["alter", at, 1]);
    const log = buildLog([pageOf(many.slice(0, 5)), pageOf(many, { key: 2, timeOrigin: 100 })]);
    expect([log.entries.length, log.entries[0].event.number]).toEqual([MAX_EVENTS, 4]);
  });

  test("new events extend it in place, until it is long enough to let the oldest go", () => {
    const builder = new LogBuilder();
    const all = pageOf(
      Array.from({ length: MAX_EVENTS * 1.2 }, (_, at) => [at % 2 ? "unload" : "load", at, at >> 1]),
    );
    const upTo = (end) => {
      const events = all.state.directives.events.slice(Math.max(0, end - MAX_EVENTS), end);
      return builder.update([
        { key: 1, state: { ...all.state, directives: { ...all.state.directives, events } } },
      ]);
    };
    const first = upTo(1);
    const [entry] = first.entries;
    expect(placeLanes(first.lanes, null)[0].rows[0]).toHaveLength(1);
    const grown = upTo(4);
    expect(grown.entries[0]).toBe(entry);
    expect(bars(grown)).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect(placeLanes(grown.lanes, null)[0].rows[0]).toHaveLength(2);
    expect(upTo(MAX_EVENTS + 4).entries.length).toBe(MAX_EVENTS + 4);
    expect(upTo(MAX_EVENTS * 1.2).entries.length).toBe(MAX_EVENTS);
  });

  test("outer lanes come first, and a family leaves out siblings and survives forged cycles", () => {
    const log = logOf(
      ["load", 1, 9, { depth: 1, parent: 9 }],
      ["load", 2, 1, { directive: 1 }],
      ["load", 3, 2, { parent: 1, depth: 1 }],
      ["load", 4, 3, { parent: 2, depth: 2 }],
      ["load", 5, 4, { parent: 1, depth: 1 }],
    );
    const family = (id) => familyOf(log.documents[0].bindings.get(id)).map((binding) => binding.id);
    expect(log.lanes.map(({ name }) => name)).toEqual(["list", "row"]);
    expect([family(2), family(9)]).toEqual([[1, 2, 3], [9]]);
  });

  test("filters combine", () => {
    const { entries } = logOf(
      ["load", 1, 1],
      ["alter", 2, 1, { error: "Boom" }],
      ["load", 3, 2, { directive: 1 }],
      ["unload", 4, 1],
    );
    const times = (filter) =>
      filterEntries(entries, { kinds: [], lane: null, range: null, ...filter }).map(({ time }) => time);
    expect(times({ kinds: ["Unload", "Errors"] })).toEqual([2, 4]);
    expect(times({ lane: entries[0].binding.lane.key, range: { from: 2, to: 3 } })).toEqual([2]);
    expect(entries.filter(textMatcher("row -boom")).map(({ time }) => time)).toEqual([1, 4]);
  });
});

describe("the timeline", () => {
  test("rows never overlap, and are no more than the most bindings at one time", () => {
    const span = fc.tuple(fc.nat(50), fc.nat(20)).map(([from, length]) => ({ from, to: from + length }));
    fc.assert(
      fc.property(fc.array(span, { minLength: 1, maxLength: 60, size: "max" }), (spans) => {
        const rows = packRows(spans);
        const atOnce = spans.map(
          (at) => spans.filter(({ from, to }) => from <= at.from && at.from <= to).length,
        );
        expect(rows.length).toBe(Math.max(...atOnce));
        expect(new Set(rows.flat()).size).toBe(spans.length);
        expect(rows.every((row) => row.slice(1).every((bar, index) => row[index].to < bar.from))).toBe(true);
      }),
      { seed: 5 },
    );
  });

  test("a crowded lane stays low until it is unfolded, and then each bar can be hit", () => {
    const { lanes } = logOf(...Array.from({ length: 500 }, (_, id) => ["load", id, id]));
    expect(placeLanes(lanes, null)[0].height).toBeLessThan(70);
    const unfolded = placeLanes(lanes, lanes[0].key);
    for (const binding of lanes[0].bindings) {
      expect(barAt(unfolded, placeBar(unfolded, binding).top + 1, 600, 1) === binding).toBe(true);
    }
    expect(barAt(unfolded, 100, -50, 1)).toBeNull();
  });

  test("bars, ticks and errors land on their pixels", () => {
    const { lanes } = logOf(
      ["load", 1, 1],
      ["alter", 3, 1],
      ["unload", 7, 1],
      ["load", 9, 2],
      ["alter", 12, 2, { error: "Boom" }],
      ["alter", 12.5, 2],
    );
    const pixels = new Uint8Array(16);
    fillBand(pixels, packRows(lanes[0].bindings), { from: 0, to: 16 });
    expect([...pixels]).toEqual([0, 1, 1, 5, 1, 1, 0, 0, 0, 2, 2, 2, 14, 2, 2, 2]);
    fillBand(pixels, packRows(lanes[0].bindings), { from: 4, to: 8 });
    expect(pixels.join("")).toBe("1111111111100000");
  });
});
