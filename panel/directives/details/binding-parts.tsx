import "../directives.css";
import type { JSX } from "preact";
import type { Subject } from "../../../core/findings/finding.ts";
import type { BindingDetails, BindingSummary, Holding } from "../../../core/protocol/directives.ts";
import { parseOptions } from "../../../core/session/directives-options.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import type { InspectedPage } from "../../store/inspected-page.ts";
import { collectionName } from "../collection-name.ts";
import { StackLink } from "../stack-link.tsx";

export function StateBadge({ state }: { state: BindingSummary["state"] }): JSX.Element {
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

const KIND_NAMES: Record<Holding["kind"], string> = {
  interval: "Interval",
  observer: "Observer",
  listener: "Listener",
  entry: "Entry",
  collection: "Collection",
};

interface HoldingListProps {
  page: InspectedPage;
  binding: BindingDetails;
  /** Without it, collections are named but not linked. */
  onOpen?(subject: Subject): void;
}

function HoldingState({ holding, binding }: { holding: Holding; binding: BindingDetails }): JSX.Element {
  if (!holding.active) return <Badge>released</Badge>;
  // A collection of its own goes when the binding does.
  const isLeftOver = binding.state !== "loaded" && holding.kind !== "collection";
  return isLeftOver ? <Badge tone="warning">left behind</Badge> : <Badge tone="info">active</Badge>;
}

/** What a binding's callbacks started, created and added. */
export function HoldingList({ page, binding, onOpen }: HoldingListProps): JSX.Element {
  if (binding.holdings.length === 0) {
    return (
      <p class="subtle">Its callbacks started no interval, observer or listener, and filled no collection.</p>
    );
  }
  const collectionOf = ({ kind, site, instance }: Holding): JSX.Element | null => {
    const name = site === null ? null : collectionName(page, site);
    if (site === null || name === null) return null;
    const open = (): void => onOpen?.({ site, instance: instance ?? undefined });
    return (
      <>
        {kind === "entry" ? " in " : " "}
        {onOpen ? (
          <Button variant="link" onClick={open}>
            {name}
          </Button>
        ) : (
          <code>{name}</code>
        )}
      </>
    );
  };
  return (
    <ul class="plain-list" aria-label="Holdings">
      {binding.holdings.map((holding, index) => (
        <li key={index} class="detail-line">
          <span>
            <span class="subtle">{KIND_NAMES[holding.kind]}</span> <code>{holding.label}</code>
            {collectionOf(holding)} <HoldingState holding={holding} binding={binding} />
          </span>
          <StackLink page={page} stack={holding.stack} />
        </li>
      ))}
    </ul>
  );
}
