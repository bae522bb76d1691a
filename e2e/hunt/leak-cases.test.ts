import { expect, test } from "vitest";
import { LEAK_CASES, type LeakCase, leakCaseUrl } from "../support/leak-cases.ts";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

const at = (file: string, line: number) => ({ url: expect.stringContaining(file), line });

const CULPRITS: Record<LeakCase, object> = {
  "alpine-nested": {
    name: "x-row",
    kind: "directive-missing-unload",
    holds: expect.arrayContaining([
      expect.objectContaining({ createdAt: expect.objectContaining(at("cdn.js", 1838)) }),
    ]),
  },
  "bootstrap-tooltip": {
    name: "elementMap",
    createdAt: { ...at("bootstrap.bundle.js", 23), original: at("dom/data.js", 12) },
    summary: expect.stringContaining("by `new Tooltip` at bootstrap-tooltip.html:13"),
    holds: expect.arrayContaining([expect.objectContaining({ name: "eventRegistry" })]),
  },
  "es6-collections": { name: "WeakMap._keys", kind: "shim-keys", path: "window.state._keys" },
  "jquery1-cache": {
    name: "jQuery.cache",
    path: "window.jQuery.cache",
    grownAt: { url: expect.stringContaining("jquery.js") },
  },
  "jquery2-data": {
    name: "Data.cache",
    path: expect.stringMatching(/^data_(priv|user)\.cache \(in the closure/),
  },
  "stimulus-controller": {
    name: "eventListenerMaps",
    path: expect.stringMatching(/^Dispatcher\.eventListenerMaps /),
    createdAt: at("stimulus.umd.js", 67),
    summary: expect.stringContaining("keeps removed `<button>` and `<article>` elements"),
  },
  "vue-deps": {
    name: "depsMap",
    createdAt: at("vue.global.js", 949),
    summary: expect.stringContaining("`Invoice`"),
  },
  "weakmap-polyfill": { kind: "shim-outliving-values", path: "div#host" },
};

/** Vue's development build buffers events for its devtools for three seconds. A quick hunt lists that as bounded. */
async function findingsOf(name: LeakCase, variant: "leaky" | "fixed") {
  const { findings, hunt: summary } = await huntUrl(leakCaseUrl(rig.server, name, variant), {
    ready: "ready",
  });
  expect(summary?.notes).toEqual([]);
  return findings.filter(({ bound }) => bound?.expiresAfterMs !== 3_000);
}

test.each(LEAK_CASES)("%s has one finding, its culprit", async (name) => {
  expect(await findingsOf(name, "leaky")).toMatchObject([
    { ...CULPRITS[name], confidence: "confirmed", growth: { perCycle: 1 } },
  ]);
});

test.each(LEAK_CASES)("the twin of %s is clean, but for growth that is real", async (name) => {
  const names = (await findingsOf(name, "fixed")).map((finding) => finding.name);
  expect(names).toEqual(name === "bootstrap-tooltip" ? ["eventRegistry"] : []);
});
