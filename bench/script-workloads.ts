import { setTimeout as pause } from "node:timers/promises";
import type { TestServer } from "../e2e/support/server.ts";
import type { Tab } from "./plain-browser.ts";
import { serveApps } from "./scoreboard/serve-apps.ts";
import { APP_SHELL, SETTLING_MS, scriptOf } from "./workloads.ts";

const APPS = { swagger: "Swagger UI", monaco: "Monaco", aggrid: "AG Grid" };
const ACTIONS = 10;
const HIDE_LIST = '<script>document.querySelector("section").hidden = true</script>';
const UNTIL_READY = `(async () => {
  while (!window.ready) await new Promise((done) => setTimeout(done, 5));
  await ready;
  return performance.now();
})()`;

/** One timed part of a page's life. It answers with its duration by the page's clock. */
export interface Phase {
  title: string;
  target: string;
  prepare?(tab: Tab): Promise<unknown>;
  run(tab: Tab): Promise<unknown>;
}

/** Phases that follow each other in one fresh tab. */
export interface ScriptWorkload {
  origin: string;
  phases: Phase[];
  rounds: number;
}

function clocked(work: string): Phase["run"] {
  return (tab) =>
    tab.evaluate(`(async (start) => { ${work}; return performance.now() - start })(performance.now())`);
}

async function small(
  server: TestServer,
  source: string,
  title: string,
  target: string,
): Promise<ScriptWorkload> {
  const url = server.page(
    `${APP_SHELL}${HIDE_LIST}<script src="${await scriptOf(source, server)}"></script>`,
  );
  const prepare = (tab: Tab): Promise<void> => tab.goto(url).then(() => pause(SETTLING_MS));
  return {
    origin: server.origin,
    rounds: 21,
    phases: [{ title, target, prepare, run: clocked("await work()") }],
  };
}

function large(name: string, url: string): ScriptWorkload {
  const load = (tab: Tab): Promise<unknown> => tab.goto(url).then(() => tab.evaluate(UNTIL_READY));
  const act = clocked(`for (let n = 0; n < ${ACTIONS}; n++) await step()`);
  return {
    origin: new URL(url).origin,
    rounds: 11,
    phases: [
      { title: `${name}, loading`, target: "1.1x", run: load },
      {
        title: `${name}, its action ${ACTIONS} times`,
        target: "1.1x",
        prepare: () => pause(SETTLING_MS),
        run: act,
      },
    ],
  };
}

/** Calls `measure` with each workload, or with those that `ONLY` lists. */
export async function eachScriptWorkload(
  server: TestServer,
  measure: (workload: ScriptWorkload) => Promise<void>,
): Promise<void> {
  const isAsked = (name: string): boolean => process.env.ONLY?.split(",").includes(name) ?? true;
  if (isAsked("vue")) await measure(await small(server, "vue", "Vue, 1,000 rows replaced 20 times", "1.2x"));
  if (isAsked("set"))
    await measure(await small(server, "#setAndGetFew", "2 million `set` and `get` on 1,024 keys", "1.3x"));
  const asked = Object.entries(APPS).filter(([name]) => isAsked(name));
  if (asked.length === 0) return;
  const apps = await serveApps();
  for (const [name, title] of asked) await measure(large(title, await apps.urlOf(name, "fixed")));
  await apps.close();
}
