import { expect, test } from "vitest";
import { candidateOf } from "./candidate.ts";
import { allowingForDevTools } from "./devtools-retention.ts";

/** Whether a growth stays sure, while the process gains so many documents in each cycle. */
function staysSure(role, path, documents: number) {
  const culprit = { ...candidateOf({ remedy: "" }, { cycles: [0, 1], sizes: [1, 2] }, role), path };
  const totals = [{ metric: "documents", steadyGain: documents }];
  return !allowingForDevTools({ culprit, holds: [] }, totals).culprit.doubtful;
}

test("growth with no holder is in doubt only while frames pile up", () => {
  for (const role of ["retained", "instances"]) {
    expect([staysSure(role, null, 0), staysSure(role, null, 1)], role).toEqual([true, false]);
  }
});

test("frames cast no doubt on a holder, a resource, or what a script reaches", () => {
  expect(staysSure("holder", null, 1)).toBe(true);
  expect(staysSure("resource", null, 1)).toBe(true);
  expect(staysSure("retained", "window.last", 1)).toBe(true);
});
