import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { collectGarbage } from "./garbage.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** The collections that were asked for, on a page whose probe sees only the `seenAt`th. */
async function attemptsOn({ seenAt, hasDebugger = true }) {
  const attempts = [];
  const send = async (request) => {
    const { method } = JSON.parse(request);
    if (method === "inviteGc") attempts.push("invited");
    const gcEpoch = attempts.length >= seenAt ? 1 : 0;
    const page = { url: "", timeOrigin: 0, now: 0, gcEpoch, hidden: [], capsReached: [], stackCount: 0 };
    return JSON.stringify({ page: "1", result: method === "page" ? page : null });
  };
  const forced = { run: async () => attempts.push("forced") };
  const withDebugger = (work) => (hasDebugger ? work() : Promise.reject(new Error("Refused")));
  await Promise.all([collectGarbage({ send, withDebugger }, forced), vi.runAllTimersAsync()]);
  return attempts;
}

test("a collection is forced again only if the probe did not see it", async () => {
  expect(await attemptsOn({ seenAt: 1 })).toEqual(["forced"]);
  expect(await attemptsOn({ seenAt: 2 })).toEqual(["forced", "forced"]);
});

test("without the debugger one is invited until it comes", async () => {
  expect(await attemptsOn({ seenAt: 2, hasDebugger: false })).toEqual(["invited", "invited"]);
});

test("a page that shows no collection ends the wait", async () => {
  expect(await attemptsOn({ seenAt: 99 })).toHaveLength(4);
  expect(await attemptsOn({ seenAt: 99, hasDebugger: false })).toHaveLength(10);
});
