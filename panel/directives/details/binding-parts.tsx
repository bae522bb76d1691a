import "../directives.css";
import type { JSX } from "preact";
import type { Subject } from "../../../core/findings/finding.ts";
import { titleIn } from "../../../core/findings/kinds.ts";
import type { BindingDetails, BindingSummary, Holding } from "../../../core/protocol/directives.ts";
import { parseOptions } from "../../../core/session/directives-options.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import type { InspectedPage } from "../../store/inspected-page.ts";
import { isWeak, siteName, siteOf } from "../held-sites.ts";
import { StackLink } from "../stack-link.tsx";

export function StateBadge({ state }: { state: BindingSummary["state"] }): JSX.Element {
  if (state === "lost") {
    return (
      <Badge title="Its element is gone, and Keyhole cannot tell whether unload ran">lost from sight</Badge>
    );
  }
  if (state !== "orphaned") return <Badge tone={state === "loaded" ? "info" : "neutral"}>{state}</Badge>;
  return (
    <Badge tone="warning" title="Its element left the document, and unload has not run">
      never unloaded
    </Badge>
  );
}

export function OptionList({ options }: { options: string }): JSX.Element {
  return (
    <ul class="plain-list code">
      {[...parseOptions(options)].map(([name, value]) => (
        <li key={name}>
          <span class="token-name">{name}:</span> {value}
        </li>
      ))}
    </ul>
  );
}

const KIND_NAMES = {
  interval: "Interval",
  timeout: "Timeout",
  "animation-frame": "Animation frame",
  observer: "Observer",
  worker: "Worker",
  socket: "Socket",
  "event-source": "Event source",
  channel: "Channel",
  "audio-context": "Audio context",
  "object-url": "Object URL",
  "webgl-context": "WebGL context",
  frame: "Frame",
  "finalization-cell": "Finalization cell",
  "performance-entry": "Performance entry",
  node: "Node",
  text: "Appended text",
  "style-rule": "Style rule",
  "style-sheet": "Style sheet",
  font: "Font face",
  "highlight-range": "Highlighted range",
  animation: "Animation",
  "peer-connection": "Peer connection",
  "audio-source": "Sound",
  subscription: "RxJS subscription",
  listener: "Listener",
  entry: "Entry in",
  collection: "Collection",
};

interface HoldingListProps {
  page: InspectedPage;
  binding: BindingDetails;
  /** Without it, collections are named but not linked. */
  onOpen?(subject: Subject): void;
}

function HoldingState(props: {
  page: InspectedPage;
  holding: Holding;
  binding: BindingDetails;
}): JSX.Element {
  const { page, holding, binding } = props;
  if (!holding.active) return <Badge>released</Badge>;
  if (holding.kind === "entry" && isWeak(siteOf(page, holding.site))) {
    return <Badge title="It goes when its key does">weak</Badge>;
  }
  // A collection of its own goes when the binding does.
  const isLeftOver = binding.state !== "loaded" && holding.kind !== "collection";
  return isLeftOver ? <Badge tone="warning">left behind</Badge> : <Badge tone="info">active</Badge>;
}

/** What a binding's callbacks started, created and added. */
export function HoldingList({ page, binding, onOpen }: HoldingListProps): JSX.Element {
  if (binding.holdings.length === 0) {
    return <p class="subtle">Its callbacks started nothing and filled no collection.</p>;
  }
  const collectionOf = ({ site: id, instance }: Holding): JSX.Element | undefined => {
    const site = siteOf(page, id);
    if (!site) return undefined;
    if (!onOpen) return <code>{siteName(page, site)}</code>;
    return (
      <Button variant="link" onClick={() => onOpen({ site: site.id, instance: instance ?? undefined })}>
        {siteName(page, site)}
      </Button>
    );
  };
  return (
    <ul class="plain-list" aria-label="Holdings">
      {binding.holdings.map((holding, index) => (
        <li key={index} class="detail-line">
          <span class="ellipsis" title={holding.label}>
            <span class="subtle">{titleIn(KIND_NAMES, holding.kind)}</span>{" "}
            {collectionOf(holding) ?? (holding.kind === "entry" && "a collection")}{" "}
            <code>{holding.label}</code>
          </span>
          <HoldingState page={page} holding={holding} binding={binding} />
          <StackLink page={page} stack={holding.stack} />
        </li>
      ))}
    </ul>
  );
}
