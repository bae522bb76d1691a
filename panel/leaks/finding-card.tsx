import "./leaks.css";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { kindTitle } from "../../core/findings/kinds.ts";
import { code, formatCount } from "../../core/findings/wording.ts";
import { factsOf } from "../../core/report/finding-facts.ts";
import { findingToMarkdown } from "../../core/report/markdown.ts";
import { standingTitle } from "../../core/report/phrases.ts";
import { type Position, shortPosition } from "../../core/sources/positions.ts";
import { pathOf } from "../app/context-picker.tsx";
import { Badge } from "../components/badge.tsx";
import { Button } from "../components/button.tsx";
import { Facts } from "../components/detail-pane.tsx";
import { Icon } from "../components/icon.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { Sentence } from "../components/sentence.tsx";
import { type PageFinding, tabFor } from "../store/store.ts";
import { useStore } from "../store/use-store.ts";
import { copyText } from "./clipboard.ts";
import { CodeExcerpt } from "./code-excerpt.tsx";
import { FindingEvidence, placeTitles } from "./finding-evidence.tsx";
import { Fold } from "./fold.tsx";
import { RetainerChain } from "./retainer-chain.tsx";
import { useBreakOnAdd } from "./use-break-on-add.ts";

function Actions({ page, finding }: PageFinding): JSX.Element {
  const store = useStore();
  const breakOnAdd = useBreakOnAdd(page, finding.subject);
  const tab = tabFor(finding.subject);
  const isIgnored = store.ignored.has(page.origin, finding);
  const copy = async (): Promise<string> => {
    copyText(findingToMarkdown(finding));
    return `Copied ${code(finding.name)} as Markdown.`;
  };
  return (
    <div class="finding-actions">
      {tab && (
        <Button variant="text" onClick={() => store.goTo(finding.subject, page)}>
          Show in {tab}
        </Button>
      )}
      {breakOnAdd && (
        <Button variant="text" icon="breakpoint" pressed={breakOnAdd.armed} onClick={breakOnAdd.toggle}>
          Break on add
        </Button>
      )}
      <Button variant="text" icon="copy" onClick={() => store.notices.attempt(copy)}>
        Copy as Markdown
      </Button>
      <Button
        variant="text"
        icon="hide"
        title={isIgnored ? undefined : `Do not report this on ${page.origin} again`}
        onClick={() => store.ignored.set(page.origin, finding, !isIgnored)}
      >
        {isIgnored ? "Stop ignoring" : "Ignore"}
      </Button>
    </div>
  );
}

export function FindingCard({
  page,
  finding,
  startsOpen,
}: PageFinding & { startsOpen?: boolean }): JSX.Element {
  const { report } = useStore();
  const titleId = useId();
  const { name, kind, confidence, context, summary, remedy, createdAt, grownAt, path, holds } = finding;
  const { bound, excerpt, retainers = [] } = finding;
  const tone = confidence === "confirmed" ? "error" : bound ? "info" : "warning";
  const isPreserved = !page.live.value && !report.value;
  const titles = placeTitles(finding);
  const positions = [
    createdAt,
    grownAt,
    bound?.at,
    finding.madeAt,
    ...finding.growthStack,
    ...finding.creationStack,
    ...retainers.map(({ position }) => position),
  ].flatMap((each) => each ?? []);
  const linkIfUnnamed = (position: Position | null): ComponentChildren =>
    position && !summary.includes(shortPosition(position)) && <PositionLink position={position} />;
  const hasEvidence =
    finding.growth !== null ||
    [finding.samples, finding.growthStack, finding.creationStack].some((list) => list.length > 0);
  return (
    <article class="finding" aria-labelledby={titleId}>
      <div class="finding-title">
        <Icon name={tone} />
        <h2 id={titleId} class="ellipsis" title={name}>
          {name}
        </h2>
        <Badge tone={tone}>{standingTitle(finding)}</Badge>
        <span class="subtle ellipsis">{kindTitle(kind)}</span>
        <span class="finding-context subtle ellipsis">
          {isPreserved ? `${context}, earlier: ${pathOf(page)}` : context}
        </span>
      </div>
      <p>
        <Sentence text={summary} positions={positions} />
      </p>
      {excerpt && <CodeExcerpt excerpt={excerpt} />}
      <Facts
        facts={{
          Remedy: remedy && <Sentence text={remedy} positions={positions} />,
          ...Object.fromEntries(
            factsOf(finding).map(({ label, ...sentence }) => [label, <Sentence key={label} {...sentence} />]),
          ),
          [titles.created]: linkIfUnnamed(createdAt),
          [titles.grown]: linkIfUnnamed(grownAt),
          "Held by":
            retainers.length > 0 ? <RetainerChain retainers={retainers} /> : path && <code>{path}</code>,
        }}
      />
      {holds.length > 0 && (
        <Fold title={`What it holds (${formatCount(holds.length)})`}>
          <ul class="holds">
            {holds.map((held, index) => (
              <li key={index}>
                <Sentence text={held.summary} positions={held.createdAt ? [held.createdAt] : []} />
              </li>
            ))}
          </ul>
        </Fold>
      )}
      {hasEvidence && (
        <Fold title="Evidence" startsOpen={startsOpen}>
          <FindingEvidence page={page} finding={finding} />
        </Fold>
      )}
      <Actions page={page} finding={finding} />
    </article>
  );
}
