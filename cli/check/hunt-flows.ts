import type { UserFlow } from "@puppeteer/replay";
import script from "../../content/recorder/script.ts?page-script";
import { DrivenTab } from "../../core/flows/driven-tab.ts";
import { type ExplorePlan, exploreLinks } from "../../core/flows/explore.ts";
import { huntRecording } from "../../core/flows/replay.ts";
import type { Report } from "../../core/report/format.ts";
import type { Tab } from "../browser/tab.ts";
import { huntIn, type RunSettings } from "./hunt-page.ts";

export type LinkChoices = Pick<ExplorePlan, "maxLinks" | "selector" | "onLink">;

export interface LinksReport {
  report: Report;
  /** A sentence on each link whose hunt could not be finished. */
  failures: string[];
}

export function huntFlow(page: Tab, flow: UserFlow, settings: RunSettings): Promise<Report> {
  return huntIn(page, settings, ({ link: cdp, timeoutMs: limitMs }, huntWith) =>
    DrivenTab.drive({ cdp, script }, (tab) =>
      huntRecording(tab, flow, { limitMs }, (act) => huntWith(act, tab.requests)),
    ),
  );
}

export async function huntLinks(
  page: Tab,
  choices: LinkChoices,
  settings: RunSettings,
): Promise<LinksReport> {
  const failures: string[] = [];
  const report = await huntIn(page, settings, ({ link: cdp, timeoutMs: limitMs }, huntWith) =>
    DrivenTab.drive({ cdp, script }, async (tab) => {
      const exploration = await exploreLinks(tab, {
        ...choices,
        limitMs,
        hunt: (act) => huntWith(act, tab.requests),
      });
      failures.push(...exploration.failures);
      return exploration;
    }),
  );
  return { report, failures };
}
