import { expect, test } from "vitest";
import { InspectedPage } from "./inspected-page.ts";

function stateWith(eventCount) {
  const events = Array.from({ length: eventCount }, (_, number) => ({ number }));
  return { page: { now: 0 }, collections: { sites: [] }, directives: { events, nextEvent: eventCount } };
}

const newPage = () => new InspectedPage({ state: stateWith(2), live: null });
const finding = (id, more) => ({ id, confidence: "suspected", count: 5, subject: {}, holds: [], ...more });
const ids = (page) => page.findings.value.map(({ id }) => id);

test("a confirmed finding goes first, and takes the place of the suspect about the same collection", () => {
  const page = newPage();
  page.setSuspects([finding("other"), finding("detached", { subject: { site: 3 } })]);
  page.addConfirmed([finding("growing", { confidence: "confirmed", subject: { site: 3 } })]);
  expect(ids(page)).toEqual(["growing", "other"]);
});

test("it also takes the place of suspects about its cache or resource, and of what it holds", () => {
  const page = newPage();
  page.setSuspects([
    finding("cache", { subject: { shim: 1 } }),
    finding("map", { subject: { shim: 1, site: 4 } }),
    finding("leftover", { subject: { directive: 1, resource: 2 } }),
    finding("timer", { subject: { resource: 3 } }),
    finding("kept", { kind: "directive-retained", name: "Row" }),
    finding("thrown", { kind: "directive-error", name: "Row" }),
  ]);
  page.addConfirmed([
    finding("named cache", { subject: { shim: 1 } }),
    finding("listener", { subject: { resource: 2 }, holds: [{ kind: "directive-retained", name: "Row" }] }),
  ]);
  expect(ids(page)).toEqual(["named cache", "listener", "map", "timer", "thrown"]);
});

test("Clear hides events and findings, and a suspect is back once it changes", () => {
  const page = newPage();
  page.setSuspects([finding("cache")]);
  page.addConfirmed([finding("list", { confidence: "confirmed" })]);
  page.clear();
  page.setSuspects([finding("cache")]);
  expect(ids(page)).toEqual([]);

  page.update(stateWith(3));
  page.setSuspects([finding("cache", { count: 6 })]);
  expect(page.state.value.directives.events).toEqual([{ number: 2 }]);
  expect(ids(page)).toEqual(["cache"]);
});
