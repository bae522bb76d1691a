import { fails, judge } from "../../core/gate/gate.ts";
import { gateSentences } from "../../core/gate/gate-phrases.ts";
import type { Report } from "../../core/report/format.ts";
import { readReport } from "../../core/report/read-report.ts";
import { serializeReport } from "../../core/report/write-report.ts";
import { readInput, reportToHtml } from "../files.ts";
import { withoutCommands } from "../output.ts";
import { formatReport } from "../print/findings.ts";
import { safeText } from "../print/terminal.ts";
import { type HuntSettings, hunt, whyIncomplete } from "./hunt-page.ts";
import type { AnyPage } from "./probe-script.ts";

/** What is needed of `test`. It is passed in, so that Keyhole depends on no version of @playwright/test. */
export interface AnyTest {
  info(): { attach(name: string, options: { body: string; contentType: string }): Promise<void> };
}

export interface LeakOptions extends HuntSettings {
  /** The path of a report whose leaks are accepted, unless they are clearly worse. */
  baseline?: string | undefined;
  /** Leaks of fewer bytes a cycle than this are accepted. */
  allow?: number | undefined;
}

// A type, since Playwright asks for an index signature, which an interface lacks.
export type LeakMatchers = {
  toLeak(
    page: AnyPage,
    // biome-ignore lint/suspicious/noExplicitAny: `expect.extend` drops a matcher's type parameters
    step: string | ((page: any) => unknown),
    options?: LeakOptions,
  ): Promise<{ name: string; pass: boolean; message(): string }>;
};

async function attach(test: AnyTest, report: Report): Promise<void> {
  const info = test.info();
  await info.attach("keyhole-report.html", { body: await reportToHtml(report), contentType: "text/html" });
  await info.attach("keyhole-report.json", {
    body: serializeReport(report),
    contentType: "application/json",
  });
}

/** For `expect.extend`, to give `await expect(page).not.toLeak(step)`. */
export function leakMatchers(test: AnyTest): LeakMatchers {
  return {
    async toLeak(page, step, { baseline: file, allow, ...settings } = {}) {
      const baseline = file === undefined ? undefined : await readInput(file, "the baseline", readReport);
      const report = await hunt(page, { ...settings, step });
      await attach(test, report);
      const rules = { baseline, allow, ignore: settings.ignore };
      const gate = judge(report.findings, rules);
      const pass = gate.leaks.some(fails);
      const gap = whyIncomplete(report);
      if (gap && !pass) throw new Error(gap);
      const heading = pass ? "The step leaks." : "The step was expected to leak.";
      const parts = [heading, formatReport(report), gateSentences(gate, rules).map(safeText).join("\n")];
      return { name: "toLeak", pass, message: () => withoutCommands(parts.filter(Boolean).join("\n\n")) };
    },
  };
}
