import { expect, test } from "vitest";
import { huntLinks } from "../../cli/check/hunt-flows.ts";
import { openForHunt, useHuntRig } from "../hunt/hunt-rig.ts";
import { mailApp } from "./flow-rig.ts";

const rig = useHuntRig();

const explore = async (url, choices = {}) =>
  huntLinks((await openForHunt(url)).tab, { maxLinks: 10, ...choices }, { warmUp: 1, iterations: 3 });

test("gives each finding once with its routes, and lists what it skipped without asking the server for it", async () => {
  const outside = `<a href="/elsewhere">Old page</a> <a href="/export" download>Export</a> <a href="/terms.pdf">Terms</a>
    <a href="http://localhost:1/">Partner</a> <a href="/new" target="_blank">New</a> <a href="/secret" hidden>Secret</a>
    <a href="/bye">Sign out</a> <a href="#top">Top</a>`;
  const links = ["report/1", "report/2", "about", "users/7/delete", "report/3"];
  const { report, failures } = await explore(mailApp(rig.server, true, links, outside), { maxLinks: 3 });
  expect(failures).toEqual([]);
  expect(report.findings).toMatchObject([
    { name: "charts", confidence: "confirmed", grownAt: { line: 16 }, routes: ["/report/1", "/report/2"] },
  ]);
  expect(report.hunt.notes).toEqual([
    "Explored 3 links: `/report/1`, `/about`, `/report/2`.",
    "Skipped (looks like signing out or deleting): `/users/7/delete`, `/bye`.",
    "Skipped (a download): `/export`, `/terms.pdf`.",
    "Skipped (another origin): `http://localhost:1/`.",
    "Skipped (opens another tab): `/new`.",
    "Skipped (not visible): `/secret`.",
    "Skipped (a full page load): `/elsewhere`.",
    "Skipped (past the limit on links): `/report/3`.",
  ]);
  expect(rig.server.requests.filter((path) => !/page-|app\.js/.test(path))).toEqual([]);
});

test("clears the clean twin, by a button that a selector names", async () => {
  const button = `<button id="go" onclick="history.pushState(null, '', '/report'); render()">Reports</button>`;
  const { report } = await explore(mailApp(rig.server, false, ["about"], button), { selector: "#go" });
  expect(report.findings).toEqual([]);
  expect(report.hunt.notes).toEqual(["Explored 1 link: `Reports`."]);
});

test("follows the links of a drawer that is slid away", async () => {
  const drawer = "<style>nav { position: fixed; left: 0; transform: translateX(-100%) }</style>";
  const { report } = await explore(mailApp(rig.server, true, ["report"], drawer));
  expect(report.findings).toMatchObject([{ name: "charts", confidence: "confirmed", routes: ["/report"] }]);
  expect((await explore(mailApp(rig.server, false, ["report"], drawer))).report.findings).toEqual([]);
});

test("the scroll positions that a router keeps for the hunt's own history entries are no leak", async () => {
  const script = await rig.server.bundle("e2e/flows/routed-react-app.js");
  const { report } = await explore(rig.server.page(`<main></main><script src="${script}"></script>`));
  expect(report.findings.filter(({ confidence }) => confidence === "confirmed")).toEqual([]);
  expect(report.hunt.notes).toContainEqual(expect.stringContaining("grows only with the history entries"));
});

test("comes back from links that replace their history entry or open a dialog, and names a link whose hunt fails", async () => {
  const outside = `<a href="/swap" onclick="history.replaceState(null, '', href); document.body.replaceChildren(); return false">Swap</a>
    <a href="/help" onclick="compose(); document.querySelector('dialog').onkeydown = () => false; return false">Help</a>
    <a href="/once" onclick="history.pushState(null, '', href); this.remove(); return false">Once</a>`;
  const { tab } = await openForHunt(mailApp(rig.server, false, ["about"], outside));
  const { report, failures } = await huntLinks(
    tab,
    { maxLinks: 10 },
    { warmUp: 1, iterations: 2, timeout: 3_000 },
  );
  expect(failures).toEqual([
    expect.stringMatching(/^The hunt of `\/once` failed\. The element was not found/),
  ]);
  expect(report.hunt.notes).toContain("Explored 1 link: `/about`.");
  expect(report.hunt.notes).toContain("Skipped (no history entry to go back from): `/swap`, `/help`.");
});
