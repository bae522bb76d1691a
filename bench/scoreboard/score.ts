import type { Outcome, Reported } from "../hunt-tools.ts";
import type { Case } from "./cases.ts";

export interface Score {
  /** The tool's verdict on the leaky page is a leak. */
  noticed: boolean;
  rankedFirst: boolean;
  /** Something that it reports gives a line that leads to the fix. */
  line: boolean;
  /** Its verdict on the twin is no leak, or it reports only what really grows there. */
  twinClean: boolean;
  /** On the leaky page. */
  seconds: number;
}

/** Judges by the text that a user reads, so that both tools meet the same test. */
export function scoreOf({ culprit, lines, realGrowth }: Case, leaky: Outcome, twin: Outcome): Score {
  const givesLine = ({ text }: Reported): boolean =>
    (text.match(/[\w.-]+:\d+/g) ?? []).some((position) => lines.includes(position));
  const reported = leaky.reported ?? [];
  return {
    noticed: reported.length > 0,
    rankedFirst: reported.some((each) => each.isFirst && (culprit.test(each.text) || givesLine(each))),
    line: reported.some(givesLine),
    twinClean: twin.reported?.every(({ text }) => realGrowth?.test(text)) ?? false,
    seconds: leaky.seconds,
  };
}
