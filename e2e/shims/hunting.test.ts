import { expect, test } from "vitest";
import { huntUrl, useHuntRig } from "../hunt/hunt-rig.ts";

const rig = useHuntRig();

async function huntComponentMap(options) {
  const specimens = await rig.server.bundle("e2e/shims/fixtures/specimens.ts");
  const url = rig.server.page(`<script src="${specimens}"></script><script>{
    const styles = new bundle.ComponentMap(${options});
    window.bundle = null;
    window.step = () => void styles.set(function Row() {}, "border: 1px");
  }</script>`);
  return (await huntUrl(url)).findings;
}

test("a hunt confirms a ComponentMap that is private to a closure, with the line that fills it", async () => {
  expect(await huntComponentMap("")).toMatchObject([
    { kind: "shim-keys", confidence: "confirmed", growth: { perCycle: 1 }, grownAt: { line: 4 } },
  ]);
});

test("a hunt clears a ComponentMap that was given a WeakMap", async () => {
  expect(await huntComponentMap("{ WeakMap }")).toEqual([]);
});
