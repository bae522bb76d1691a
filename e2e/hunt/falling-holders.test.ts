import { expect, test } from "vitest";
import { useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

function confirmedIn({ findings }) {
  return findings.filter(({ confidence }) => confidence === "confirmed");
}

/** Each kind of holder is shared by toasts, which come and go, and by views, which leak. */
const sharedHolders = (leaks: boolean) => `
  const handlers = [], byKey = new Map();
  let id = 0, toasts = [], isResting = false;
  function acquire() {
    const key = ++id, handler = () => key, node = document.createElement("p");
    handlers.push(handler);
    byKey.set(key, { key });
    addEventListener("resize", () => key, { signal: (handler.end = new AbortController()).signal });
    host.appendChild(node);
    return () => {
      handlers.splice(handlers.indexOf(handler), 1);
      byKey.delete(key);
      handler.end.abort();
      node.remove();
    };
  }
  function closeToasts() { for (const close of toasts.splice(0)) close(); }
  function showToast() { toasts.push(acquire()); }
  function openView() { const close = acquire(); if (${!leaks}) close(); }
  function step() {
    if (toasts.length > 3) closeToasts();
    showToast();
    showToast();
    openView();
    if (isResting) setTimeout(closeToasts, 100);
  }
  function rest() { isResting = true; closeToasts(); }`;

/** The page comes to rest when the planned cycles are over, as it would by its timers. */
async function huntUntilRest(source: string) {
  const page = await rig.openScript(source);
  let rested: Promise<unknown> | undefined;
  const report = await page.hunt({
    iterations: 5,
    onProgress({ phase }) {
      if (phase === "verdict") rested ??= page.evaluate("rest()");
    },
  });
  await rested;
  return report;
}

test("a leak is found beneath entries that come and go, with the caller whose entries stay", async () => {
  const found = confirmedIn(await huntUntilRest(sharedHolders(true)));
  const names = found.flatMap(({ name, holds }) => [name, ...holds.map((held) => held.name)]);
  expect(names).toEqual(expect.arrayContaining(["handlers", "byKey", "resize on window", "<div>"]));
  for (const { name, growth, growthStack } of found) {
    expect(growth.perCycle, name).toBe(1);
    expect(growthStack[1].functionName, name).toBe("openView");
  }
  expect((await huntUntilRest(sharedHolders(false))).findings).toEqual([]);
});

test("a leak of plain strings is found beneath others that come and go", async () => {
  const messages = (leaks: boolean) => `
    const messages = [];
    let id = 0, isResting = false;
    function dismiss() {
      for (let at; (at = messages.findIndex((text) => text.startsWith("toast"))) >= 0; ) messages.splice(at, 1);
    }
    function step() {
      messages.push(${leaks} ? "error " + ++id : "toast");
      messages.push("toast " + ++id, "toast " + ++id);
      if (isResting) setTimeout(dismiss, 100);
    }
    function rest() { isResting = true; dismiss(); }`;
  expect(confirmedIn(await huntUntilRest(messages(true)))).toMatchObject([
    { name: "messages", growth: { perCycle: 1 } },
  ]);
  expect((await huntUntilRest(messages(false))).findings).toEqual([]);
});

test("a queue that lags behind the cycles is no leak, and is one if it has stalled", async () => {
  const queue = (drains: boolean) => `
    const jobs = [];
    const step = () => void jobs.push({}, {}, {});
    function rest() { if (${drains}) pump(); }
    function pump() { [jobs].forEach((each) => each.shift()); setTimeout(pump, 200); }`;
  expect(confirmedIn(await huntUntilRest(queue(true)))).toEqual([]);
  expect(confirmedIn(await huntUntilRest(queue(false)))).toMatchObject([{ name: "jobs" }]);
});

test("toasts that are still closing when the hunt looks again are no leak", async () => {
  const toasts = (closes: boolean) => `
    const step = () => void host.append(document.createElement("p"));
    function closeOldest() { host.firstChild?.remove(); }
    function rest() { if (${closes}) closeOldest(), closeOldest(), setInterval(() => closeOldest(), 700); }`;
  expect(confirmedIn(await huntUntilRest(toasts(true)))).toEqual([]);
  expect(confirmedIn(await huntUntilRest(toasts(false)))).toMatchObject([{ kind: "attached-nodes" }]);
});

test("a leak outlasts one fall of its holder, and a log that is trimmed does not", async () => {
  const report = await rig.huntScript(`
    const handlers = [{}, {}, {}], log = [];
    const trim = new Function("list", "list.length > 20 && list.splice(0, 8)");
    let actions = 0;
    for (let line = 0; line < 14; line++) log.push({});
    function step() {
      if (++actions === 4) handlers.splice(0, 3);
      handlers.push({});
      log.push({}, {});
      trim(log);
    }`);
  expect(report.findings).toMatchObject([
    { name: "handlers", confidence: "confirmed", grownAt: { line: 8 } },
  ]);
});

test("an emitter that closes its gaps adds no cycles, unless a listener is left in it each time", async () => {
  const huntEmitter = (leak: string) =>
    rig.huntScript(`
      var listeners = Array.from({ length: 20 }, () => () => {}), actions = 0;
      function step() {
        if (++actions === 4) listeners.splice(0, Infinity, ...listeners.filter(Boolean));
        ${leak};
        listeners.push(undefined, undefined, undefined);
      }`);
  expect(await huntEmitter("")).toMatchObject({ findings: [], hunt: { cycles: 3 } });
  expect(confirmedIn(await huntEmitter("listeners.push(() => {})"))).toMatchObject([{ name: "listeners" }]);
});

test("timers whose number rises now and then add no cycles if they are all replaced", async () => {
  const huntTimers = (isReplaced: boolean) =>
    rig.huntScript(
      `let actions = 0, first = 0, count = 0, tick = () => {};
      function step() {
        if (${isReplaced}) while (count > 0) clearInterval(first + --count);
        const wanted = Math.min(++actions >> 2, ${isReplaced ? 2 : 100});
        for (; count < wanted; count++) first = setInterval(tick, 60_000) - count;
      }`,
      { iterations: 6 },
    );
  expect(await huntTimers(true)).toMatchObject({ findings: [], hunt: { cycles: 6 } });
  expect(confirmedIn(await huntTimers(false))).toContainEqual(expect.objectContaining({ kind: "intervals" }));
});
