import { expect, test } from "vitest";
import { readReader } from "../../cli/check/probe-script.ts";
import { runHunt } from "../../core/hunt/hunt.ts";
import { sendByEvaluating } from "../../core/protocol/probe-client.ts";
import { Session } from "../../core/session/session.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import { leakCaseUrl } from "../support/leak-cases.ts";
import { type ProbePage, useProbeRig } from "../support/probe-page.ts";

/** The hunt as it runs in Firefox: no debugger, and collections that can only be invited. */

const rig = useProbeRig();

const NO_DEBUGGER = { unavailable: "There is no debugger." };

function huntWithProbe({ session, evaluate }: Pick<ProbePage, "session" | "evaluate">) {
  const target = {
    session,
    resolver: createTraceResolver(async () => null),
    collectGarbage: async () => {},
    deepScan: NO_DEBUGGER,
  };
  return runHunt(target, {
    cycles: 3,
    warmUp: 2,
    act: () => evaluate("ready.then(() => step()).then(() => {})"),
  });
}

test.each([
  ["stimulus-controller", "eventListenerMaps"],
  ["alpine-nested", "x-row"],
  ["es6-collections", "WeakMap._keys"],
] as const)("confirms %s, and clears its twin", async (name, culprit) => {
  const { findings, hunt } = await huntWithProbe(await rig.open(leakCaseUrl(rig.server, name, "leaky")));
  expect(findings).toMatchObject([{ name: culprit, confidence: "confirmed" }]);
  expect(hunt).toMatchObject({
    collected: true,
    deepScan: false,
    notes: [expect.stringContaining("no debugger")],
  });
  expect((await huntWithProbe(await rig.open(leakCaseUrl(rig.server, name, "fixed")))).findings).toEqual([]);
});

test("confirms nothing without evidence of a collection", async () => {
  const { evaluate } = await rig.openHtml(
    "<script>const seen = new Set(), ready = Promise.resolve(), step = () => seen.add({});</script>",
  );
  // A browser that never collects: the probe's count of collections stands still.
  const send = sendByEvaluating(
    async (script) => (await evaluate(script))?.replace?.(/"gcEpoch":\d+/, '"gcEpoch":0'),
    readReader,
  );
  const { findings, hunt } = await huntWithProbe({
    evaluate,
    session: new Session(
      send,
      createTraceResolver(async () => null),
    ),
  });
  expect(findings).toMatchObject([{ confidence: "suspected", growth: { sizes: [2, 3, 4, 5] } }]);
  expect(hunt.collected).toBe(false);
  expect(hunt.notes.at(-1)).toContain("nothing is confirmed");
});
