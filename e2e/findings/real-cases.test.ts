import { expect, test } from "vitest";
import { hunt } from "../../cli/index.ts";
import type { Finding } from "../../core/findings/finding.ts";
import { SHORT_HUNT, useHuntRig } from "../hunt/hunt-rig.ts";
import { usePanelRig } from "../panel/panel-rig.ts";
import { axeViolations } from "../support/devtools.ts";
import { appPage } from "./app-page.ts";
import { exportedReport, huntByHand } from "./panel-hunt.ts";

const commandLine = useHuntRig();
const panel = usePanelRig();

const CASES = {
  "bailout.jsx": /^Updates queued on a state hook of `Status` \(bailout\.jsx:7\).* at bailout\.jsx:11\./,
  "callbacks.jsx":
    /^`toggleGrid` \(callbacks\.jsx:8\) and `toggleLog` \(callbacks\.jsx:9\) of `Plot` keep each other's earlier renders alive, with `points`/,
  "frame-loop.js": /`onFrame`.*frame-loop\.js:10.*cancelAnimationFrame/,
};

/** All that a person reads, but for the counts, which follow the number of warm-up cycles. */
function told({ id, confidence, summary, remedy, excerpt, ownership, retainers }: Finding) {
  const words = `${summary} ${remedy}`.replace(/(?<![:\d])\d+/g, "N");
  return { id, confidence, words, excerpt, ownership, retainers };
}

test("the panel's hunt and the command line's give the same finding for real leaks, and none for their twins", async () => {
  const urls = await Promise.all(
    Object.keys(CASES).map((file) => appPage(panel.server, `e2e/findings/apps/${file}`)),
  );
  const ui = await panel.open(urls[0]);
  await ui.openTab("Leaks");
  await ui.panel.getByLabel("Preserve log").check();
  const expected: Finding[] = [];
  for (const [index, [file, says]] of Object.entries(CASES).entries()) {
    const url = urls[index];
    expect((await hunt(await commandLine.open(`${url}?clean`), SHORT_HUNT)).findings, file).toEqual([]);
    const { findings } = await hunt(await commandLine.open(url), SHORT_HUNT);
    const [first] = findings;
    expect(
      findings.map(({ confidence }) => confidence),
      file,
    ).toEqual(["confirmed"]);
    expect(`${first.summary} ${first.remedy}`).toMatch(says);

    if (index > 0) await ui.goto(url);
    await ui.panel.getByText(/^Hunt:/).waitFor({ state: "detached" });
    await huntByHand(ui);
    const marked = ui.card(first.name).locator(".excerpt [aria-current]");
    expect(await marked.textContent()).toContain(String(first.excerpt?.line));
    expected.unshift(first);
  }
  expect(await axeViolations(ui.panel)).toEqual([]);
  const confirmed = (await exportedReport(ui)).findings.filter(
    ({ confidence }) => confidence === "confirmed",
  );
  expect(confirmed.map(told)).toEqual(expected.map(told));
});
