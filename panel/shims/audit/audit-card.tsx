import type { JSX } from "preact";
import { LOOKUP_BOX_MS, LOOKUP_SIZES } from "../../../core/audit/limits.ts";
import type { AuditResult, Measurements } from "../../../core/audit/measurements.ts";
import {
  CRITERIA,
  conclusionOf,
  formatNanoseconds,
  type Tone,
  type Verdict,
} from "../../../core/audit/verdicts.ts";
import { formatCount, plural } from "../../../core/findings/wording.ts";
import { Banner } from "../../components/banner.tsx";
import { Chart, type Series } from "../../components/chart.tsx";
import { Sentence } from "../../components/sentence.tsx";

const NATIVE_LABEL = "Native WeakMap";

const TONE_CLASSES: Record<Tone, string> = {
  good: "success-text",
  bad: "error-text",
  doubtful: "warning-text",
  neutral: "subtle",
};

function VerdictText({ verdict: { tone, answer, evidence } }: { verdict: Verdict }): JSX.Element {
  return (
    <>
      <b class={TONE_CLASSES[tone]}>{answer}</b> <Sentence text={evidence} />
    </>
  );
}

function seriesOf(name: string, { lookups }: Measurements): Series {
  return { name, points: lookups.map(({ keys, nanoseconds }) => ({ x: keys, y: nanoseconds })) };
}

function LookupChart({ result: { label, subject, native } }: { result: AuditResult }): JSX.Element {
  const reached = subject.lookups.at(-1)?.keys ?? 0;
  return (
    <figure>
      <figcaption>Time of one lookup, by the number of keys</figcaption>
      <Chart
        label={`Lookup time of ${label} and of the native WeakMap`}
        series={[seriesOf(label, subject), seriesOf(NATIVE_LABEL, native)]}
        formatY={formatNanoseconds}
        height={150}
        logX
        logY
      />
      {subject.lookups.length < LOOKUP_SIZES.length && (
        <p class="subtle">
          Timing stopped after {formatCount(reached)} keys: it may take {LOOKUP_BOX_MS / 1000} s of the page's
          time.
        </p>
      )}
      {subject.growth === "by-name" && (
        <p class="subtle">
          These keys had no names. Keys that each have their own are found in constant time.
        </p>
      )}
    </figure>
  );
}

export function AuditCard({ result }: { result: AuditResult }): JSX.Element {
  const { label, subject, native, leftBehind } = result;
  return (
    <>
      {leftBehind > 0 && (
        <Banner tone="warning">
          This store would not delete {plural(leftBehind, "small object")} of the audit's. Reload the page to
          free them.
        </Banner>
      )}
      <div class="audit-card">
        <p class="audit-conclusion">
          <VerdictText verdict={conclusionOf(subject)} />
        </p>
        <table aria-label="Audit results">
          <thead>
            <tr>
              <th scope="col">Test</th>
              <th scope="col" class="code ellipsis" title={label}>
                {label}
              </th>
              <th scope="col">{NATIVE_LABEL}</th>
            </tr>
          </thead>
          <tbody>
            {CRITERIA.map(({ name, method, judge }) => (
              <tr key={name}>
                <th scope="row" title={method}>
                  {name}
                </th>
                <td>
                  <VerdictText verdict={judge(subject)} />
                </td>
                <td>
                  <VerdictText verdict={judge(native)} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <LookupChart result={result} />
      </div>
    </>
  );
}
