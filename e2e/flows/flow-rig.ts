import type { Tab } from "../../cli/browser/tab.ts";
import { PageLink } from "../../cli/check/page-link.ts";
import script from "../../content/recorder/script.ts?page-script";
import { DrivenTab } from "../../core/flows/driven-tab.ts";
import { parseFlow } from "../../core/flows/read-flow.ts";
import { replayCycle } from "../../core/flows/replay.ts";
import type { TestServer } from "../support/server.ts";

export async function drive<Result>(tab: Tab, work: (driven: DrivenTab) => Promise<Result>): Promise<Result> {
  return DrivenTab.drive({ cdp: await PageLink.open(tab, 60_000), script }, work);
}

export const flowOf = (...steps) => parseFlow({ title: "Test", steps });

export const click = (...selectors) => ({ type: "click", selectors, offsetX: 3, offsetY: 3 });

export const replay = (tab: Tab, ...steps) =>
  drive(tab, (driven) => replayCycle(driven, flowOf(...steps), { limitMs: 30_000 }));

/** With `leaks`, the dialog leaves an entry in `drafts` (app.js:7), and each report one in `charts` (app.js:16). */
const app = (leaks: boolean) => `const drafts = new Map(), charts = [];
const view = document.querySelector("main");
function compose() {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.innerHTML = '<input aria-label="Subject"> <input type="password" aria-label="Key"> <button>Discard</button>';
  dialog.showModal();
  drafts.set(dialog, new Array(2000).fill(1));
  dialog.querySelector("button").onclick = ({ isTrusted }) => {
    if (isTrusted) dialog.remove();
    if (!${leaks}) drafts.delete(dialog);
  };
}
function render() {
  view.innerHTML = location.pathname.includes("report") ? "<canvas></canvas>" : '<button onclick="compose()">Compose</button>';
  const chart = view.querySelector("canvas");
  if (chart && ${leaks}) charts.push(chart);
}
document.querySelector("nav").onclick = (event) => {
  event.preventDefault();
  history.pushState(null, "", event.target.href);
  render();
};
onpopstate = render;
render();`;

/** A routed mail app, whose navigation has `links`. */
export function mailApp(server: TestServer, leaks: boolean, links = ["report"], outside = ""): string {
  const source = server.serve(`/${leaks ? "leaky" : "fixed"}/app.js`, app(leaks));
  const nav = links.map((name) => `<a href="/${name}">${name}</a>`).join(" ");
  return server.page(
    `<title>Mail</title><nav>${nav}</nav>${outside}<main></main><script src="${source}"></script>`,
  );
}
