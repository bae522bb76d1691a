import { expect, test } from "vitest";
import { timersOfEachEntry, timersWorthWaitingFor } from "./slow-timers.ts";

const user = (url) => ({ url, line: 1, column: 1, library: false });
const library = (name) => ({ url: `${name}/index.js`, line: 1, column: 1, library: true, package: name });
const holder = (frames, more) => ({ words: { samples: [] }, perCycle: 1, grown: { frames }, ...more });
const timers = (delay, frames, kind = "timeout") =>
  holder(frames, { words: { samples: [], details: { bound: {} } }, resource: { id: 7, kind, delay } });

const expiring = (expiresAfterMs, frames) =>
  holder(frames, { role: "holder", words: { samples: [], details: { bound: { expiresAfterMs } } } });

const intervals = (delay, age, frames) => holder(frames, { resource: { kind: "interval", delay, age } });

const SUBSCRIPTION = [library("zone.js"), library("rxjs"), user("notices.js")];
const TOASTS = [user("toasts.js"), library("react-dom")];
const CACHE = [library("cache"), user("users.js")];

test.each([
  ["of the same file", [holder(TOASTS), timers(30_000, [user("sleep.js"), ...TOASTS])], 30_000],
  ["of the same library", [holder([library("immer"), ...CACHE]), timers(60_000, [library("cache")])], 60_000],
  ["that sweep the holder", [holder(TOASTS, { sweep: { delay: 5_000, frames: [] } })], 5_000],
  ["that expire another holder of the library", [holder(CACHE), expiring(5_000, CACHE)], 5_000],
  ["of RxJS that have yet to tick", [intervals(15_000, 2_000, SUBSCRIPTION)], 15_000],
  ["that are the slowest", [holder(TOASTS), timers(20_000, TOASTS), timers(40_000, TOASTS)], 40_000],
])("a hunt waits for timers %s", (_, candidates, delay) => {
  expect(timersWorthWaitingFor(candidates)?.delay).toBe(delay);
});

test.each([
  ["of other code", [holder(TOASTS), timers(30_000, [user("http.js"), library("react-dom")])]],
  ["that share only a renderer", [holder([library("vue")]), timers(30_000, [library("vue")])]],
  ["of a library that only calls the adder", [holder([user("a.js"), ...CACHE]), timers(30_000, [CACHE[0]])]],
  ["of over a minute", [holder(TOASTS), timers(61_000, TOASTS)]],
  ["that repeat", [holder(TOASTS), timers(30_000, TOASTS, "interval")]],
  [
    "that expire another of the user's holders",
    [holder(TOASTS), holder(TOASTS, { expiredBy: 7 }), timers(30_000, TOASTS)],
  ],
  ["that expire a library's holder beside the user's", [holder(TOASTS), expiring(5_000, CACHE)]],
  ["of RxJS that have ticked and gone on", [intervals(15_000, 16_000, SUBSCRIPTION)]],
  ["that the user set to repeat", [intervals(15_000, 2_000, [user("poll.js"), ...SUBSCRIPTION])]],
  ["beside a mere suspect", [holder(TOASTS, { doubtful: true }), timers(30_000, TOASTS)]],
])("it does not wait for timers %s", (_, candidates) => {
  expect(timersWorthWaitingFor(candidates)).toBeUndefined();
});

test("only a library's timers that keep pace with its holder cast doubt on it", () => {
  const delayBeside = (grown, slow) => timersOfEachEntry(grown, [grown, slow])?.delay;
  expect(delayBeside(holder(CACHE), timers(300_000, CACHE))).toBe(300_000);
  expect(delayBeside(holder(CACHE, { perCycle: 2 }), timers(300_000, CACHE))).toBeUndefined();
  const otherPart = { ...library("cache"), url: "cache/listeners/index.js" };
  expect(delayBeside(holder([otherPart]), timers(300_000, CACHE))).toBeUndefined();
  expect(delayBeside(holder(TOASTS), timers(300_000, TOASTS))).toBeUndefined();
});

test("a table without a stack shares the doubt of one with its keys", () => {
  const keyed = (frames, ...keys) =>
    holder(frames, { words: { samples: keys.map((key) => `"${key}" → {}`) } });
  const [lagging, unrelated] = [keyed([], "a", "b"), keyed([], "x")];
  const all = [keyed(CACHE, "b", "c"), lagging, unrelated, timers(300_000, CACHE)];
  expect([lagging, unrelated].map((each) => timersOfEachEntry(each, all)?.delay)).toEqual([
    300_000,
    undefined,
  ]);
});
