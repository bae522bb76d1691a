import { expect, test } from "vitest";
import type { Finding } from "../../core/findings/finding.ts";
import { huntUrl } from "../hunt/hunt-rig.ts";
import { usePanelRig } from "../panel/panel-rig.ts";
import { appPage } from "./app-page.ts";
import { exportedReport, huntByHand } from "./panel-hunt.ts";

const panel = usePanelRig();

const CASES = {
  "bailout.jsx": /^Updates queued on a state hook of `Status` \(bailout\.jsx:7\).* at bailout\.jsx:11\./,
  "callbacks.jsx":
    /^`toggleGrid` \(callbacks\.jsx:8\) and `toggleLog` \(callbacks\.jsx:9\) of `Plot` keep each other's earlier renders alive, with `points`/,
  "frame-loop.js": /`onFrame`.*frame-loop\.js:10.*cancelAnimationFrame/,
};

const urlOf = (file) => appPage(panel.server, `e2e/findings/apps/${file}`);
const reports = {};
const huntLeaky = (file) => (reports[file] ??= urlOf(file).then((url) => huntUrl(url)));

/** All that a person reads, but for the counts, which follow the number of warm-up cycles. */
function told({ id, confidence, summary, remedy, excerpt, ownership, retainers }: Finding) {
  const words = `${summary} ${remedy}`.replace(/(?<![:\d])\d+/g, "N");
  return { id, confidence, words, excerpt, ownership, retainers };
}

test.each(Object.entries(CASES))("%s has one finding, and its twin none", async (file, says) => {
  expect((await huntUrl(`${await urlOf(file)}?clean`)).findings).toEqual([]);
  const { findings } = await huntLeaky(file);
  expect(findings.map(({ confidence }) => confidence)).toEqual(["confirmed"]);
  expect(`${findings[0].summary} ${findings[0].remedy}`).toMatch(says);
});

test("the panel's hunt gives the command line's finding, also where that takes closures and source maps", async () => {
  const [first] = (await huntLeaky("callbacks.jsx")).findings;
  const ui = await panel.open(await urlOf("callbacks.jsx"));
  await huntByHand(ui);
  const marked = ui.card(first.name).locator(".excerpt [aria-current]");
  expect(await marked.textContent()).toContain(String(first.excerpt?.line));
  const { findings } = await exportedReport(ui);
  expect(findings.filter(({ confidence }) => confidence === "confirmed").map(told)).toEqual([told(first)]);
});
