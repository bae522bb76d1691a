import { expect, test } from "vitest";
import { openInOwnBrowser, useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
/** As a user has it, the engine marks on other threads. */
const open = (html) => openInOwnBrowser(rig.server.page(html));
const epochOf = async ({ session }) => (await session.client.call("page", {})).gcEpoch;

test("an invited full collection comes, again and again", async () => {
  const page = await open("<script>window.old = [{}, {}, {}]</script>");
  await page.collectGarbage();
  for (let round = 0; round < 3; round++) {
    await page.evaluate("window.dropped = new WeakRef(old.pop())");
    await page.evaluate(`void (window.freed = new Promise((done) => {
      (window.finalizer = new FinalizationRegistry(done)).register(dropped.deref(), "freed");
    }))`);
    const before = await epochOf(page);
    await page.session.client.call("inviteGc", {});
    expect(await page.evaluate("freed")).toBe("freed");
    expect(await epochOf(page)).toBeGreaterThan(before);
  }
});

test("a minor collection does not count as a full one", async () => {
  const page = await open("<script>window.old = {}</script>");
  await page.collectGarbage();
  const before = await epochOf(page);
  await page.evaluate("window.dropped = new WeakRef(old), old = null");
  await page.evaluate("for (let n = 0; n < 3e6; n++) window.young = { n }");
  const after = await epochOf(page);
  // The engine may have chosen a full collection; then the old object has gone too.
  expect(after === before || (await page.evaluate("dropped.deref() === undefined"))).toBe(true);
});
