import { expect, test } from "vitest";
import { CAPS } from "../../core/protocol/wire.ts";
import { capsReached } from "../base/caps.ts";
import { FaultTally } from "./fault-tally.ts";

function faultsListed(certain: boolean) {
  const tally = new FaultTally();
  for (let variant = 1; variant <= CAPS.faults + 5; variant++)
    tally.add({ kind: "entry", binding: variant, variant, certain, sample: "" });
  return new FaultTally().mergedWith(tally).length;
}

test("the cap is named only when it cuts off faults that are certain", () => {
  expect([faultsListed(false), capsReached.includes("faults")]).toEqual([CAPS.faults, false]);
  expect([faultsListed(true), capsReached.includes("faults")]).toEqual([CAPS.faults, true]);
});
