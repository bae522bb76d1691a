import { beforeEach, expect, test, vi } from "vitest";
import { methods } from "../../core/protocol/methods.ts";
import { CAPS } from "../../core/protocol/wire.ts";

let probe = {};
let row = {};
beforeEach(async () => {
  vi.resetModules();
  const modules = await Promise.all([
    import("./components.ts"),
    import("./lifecycle.ts"),
    import("./logged-events.ts"),
    import("./options.ts"),
    import("../base/json.ts"),
  ]);
  probe = Object.assign({}, ...modules);
  row = probe.defineComponent({ framework: "React" }, "Row", () => {});
});

/** The log from an event on, as a client gets it. */
function readEvents(from = 0) {
  const events = [];
  for (let next = from; ; ) {
    const sent = JSON.parse(probe.toJson(probe.readLog(next)));
    const { first, rows } = methods.directiveEvents.reply["~standard"].validate(sent).value;
    if (rows.length === 0) return events;
    events.push(...rows.map((event, index) => ({ ...event, number: first + index })));
    next = first + rows.length;
  }
}

test("a binding's events have its parent, and its options before and after", () => {
  const outer = probe.openComponent(row, undefined);
  const inner = probe.openComponent(row, outer);
  probe.logEvent(inner, "load", () => probe.valueLines({ id: 1, open: false }));
  probe.logEvent(inner, "alter", () => probe.valueLines({ id: 1, open: true }));
  probe.unloadOnce(inner);
  probe.unloadOnce(inner);
  expect(readEvents()).toMatchObject([
    { phase: "load", binding: inner.id, parent: outer.id, depth: 1, options: "id: 1\nopen: false" },
    { phase: "alter", before: "id: 1\nopen: false", options: "id: 1\nopen: true" },
    { phase: "unload", unbalanced: false },
  ]);
  expect(row).toMatchObject({ loads: 1, alters: 1, unloads: 1, live: 0 });
});

test("what is dropped before its first render loads and unloads all the same", () => {
  probe.unloadOnce(probe.openComponent(row, undefined));
  expect(readEvents().map(({ phase }) => phase)).toEqual(["load", "unload"]);
});

test("a burst is counted whole, and the log keeps its newest events in order", () => {
  const count = CAPS.directiveEvents;
  const bindings = Array.from({ length: count }, () => probe.openComponent(row, undefined));
  for (const binding of bindings) probe.logEvent(binding, "load");
  for (const binding of bindings) probe.unloadOnce(binding);
  expect(row).toMatchObject({ loads: count, unloads: count, live: 0 });
  const events = readEvents();
  expect(events[0].number).toBe(count);
  expect(events.map(({ phase, binding }) => `${phase} ${binding}`)).toEqual(
    bindings.map(({ id }) => `unload ${id}`),
  );
});

test("a visit begins with the first load after an unload", () => {
  const mount = () => {
    const binding = probe.openComponent(row, undefined);
    probe.logEvent(binding, "load");
    return binding;
  };
  const first = [mount(), mount()];
  first.forEach(probe.unloadOnce);
  expect([...first, mount(), mount()].map(({ visit }) => visit)).toEqual([0, 0, 1, 1]);
});
