import { fails, judge } from "../../core/gate/gate.ts";
import { gateSentences } from "../../core/gate/gate-phrases.ts";
import { readReport } from "../../core/report/read-report.ts";
import { serializeReport } from "../../core/report/write-report.ts";
import type { CheckCommand } from "../arguments.ts";
import { readInput, reportToHtml, saveFile } from "../files.ts";
import { print } from "../output.ts";
import { formatReport } from "../print/findings.ts";
import { safeText, styleFor } from "../print/terminal.ts";
import { tellGitHub } from "./github.ts";
import { huntInBrowser } from "./hunt-in-browser.ts";
import { whyIncomplete } from "./hunt-page.ts";
import { planFor } from "./plan.ts";
import { ProgressPrinter } from "./progress.ts";

/** `keyhole check`: answers with 1 if a confirmed leak fails the gate, and 0 if none does. */
export async function check(command: CheckCommand): Promise<number> {
  const { json, html, allow, ignore } = command;
  const plan = await planFor(command);
  const baseline =
    command.baseline === undefined
      ? undefined
      : await readInput(command.baseline, "the baseline", readReport);
  const { report, failures } = await huntInBrowser(command, plan, new ProgressPrinter());
  const rules = { baseline, allow, ignore };
  const gate = judge(report.findings, rules);
  const isFailed = gate.leaks.some(fails);
  const gap = failures[0] ?? whyIncomplete(report);
  // "Passed" and "Fixed" would claim more than was measured.
  const gateLines = gap && !isFailed ? [] : gateSentences(gap ? { ...gate, fixed: [] } : gate, rules);

  print(formatReport(report, styleFor(process.stdout)));
  if (gateLines.length > 0) print(`\n${gateLines.map(safeText).join("\n")}`);
  if (json !== undefined) await saveFile(json, serializeReport(report));
  if (html !== undefined) await saveFile(html, await reportToHtml(report));
  await tellGitHub(report, gate, gateLines);
  if (gap && !isFailed) throw new Error(gap);
  return isFailed ? 1 : 0;
}
