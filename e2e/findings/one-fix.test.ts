import { expect, test } from "vitest";
import { huntUrl } from "../hunt/hunt-rig.ts";
import { browse } from "../resources/resource-page.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

/** Each Lenis adds several listeners, at lines of its own. The page's own listener needs another fix. */
const pageWith = (leaks) => `<script src="/node_modules/lenis/dist/lenis.js"></script><script>
  function step() {
    const scroller = new Lenis();
    if (${leaks}) addEventListener("keyup", () => {});
    else scroller.destroy();
  }
</script>`;

function told(findings) {
  return findings
    .map(({ ownership, holds }) => [
      ownership.code,
      holds.filter(({ kind }) => kind === "event-listeners").length > 3,
    ])
    .sort();
}

const ONE_FOR_EACH_FIX = [
  ["driven", true],
  ["user", false],
];

test("all that one call of a library leaves behind is one finding of a hunt", async () => {
  const { findings } = await huntUrl(rig.server.page(pageWith(true)));
  expect(told(findings)).toEqual(ONE_FOR_EACH_FIX);
  expect((await huntUrl(rig.server.page(pageWith(false)))).findings).toEqual([]);
});

test.each([
  [true, ONE_FOR_EACH_FIX],
  [false, []],
])("and one suspect while the user browses, if it leaks: %s", async (leaks, expected) => {
  const page = await rig.openHtml(pageWith(leaks));
  await page.evaluate(browse());
  expect(told(await page.findings())).toEqual(expected);
});
