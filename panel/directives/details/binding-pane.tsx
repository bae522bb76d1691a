import type { JSX } from "preact";
import { DetailPane, Facts, Section } from "../../components/detail-pane.tsx";
import { TagText } from "../../components/preview-text.tsx";
import { ValueTree } from "../../components/value-tree.tsx";
import { useLoaded } from "../../hooks/use-loaded.ts";
import type { InspectedPage } from "../../store/inspected-page.ts";
import { useStore } from "../../store/use-store.ts";
import type { Entry } from "../directive-log.ts";
import { StackLink } from "../stack-link.tsx";
import { lifetimeOf } from "../timeline/describe-binding.ts";
import { formatDuration } from "../times.ts";
import { HoldingList, OptionList, StateBadge } from "./binding-parts.tsx";
import { bindingValues } from "./binding-values.ts";
import { History, Nesting } from "./event-lists.tsx";

interface BindingPaneProps {
  /** The page that has the binding, which may be an earlier one than is shown. */
  page: InspectedPage;
  id: number;
  /** Null for a live binding whose events were cleared or dropped. */
  entry: Entry | null;
  onSelect(entry: Entry): void;
  onClose(): void;
}

/** What the log knows of a binding, and what the page does for as long as it can be asked. */
export function BindingPane({ page, id, entry, onSelect, onClose }: BindingPaneProps): JSX.Element {
  const store = useStore();
  const live = page.live.value;
  const state = page.state.value;
  const { value: details, error } = useLoaded(
    async () => (await live?.session.client.call("binding", { id })) ?? null,
    [live, id],
    state,
  );
  const events = entry?.binding.entries.map(({ event }) => event) ?? [];
  const directiveId = details?.directive ?? entry?.event.directive;
  const directive = state.directives.directives.find((each) => each.id === directiveId);
  const options = details?.options ?? events.findLast((event) => event.options)?.options;
  const duration = details?.duration ?? events.reduce((sum, event) => sum + event.duration, 0);
  const forgotten = live
    ? "The page no longer has this binding: its element was collected, or it was one of too many to keep."
    : "Only a live page can show a binding's scope and what it holds.";
  const absence = <p class="subtle">{error ?? (details === undefined ? "Loading…" : forgotten)}</p>;

  return (
    <DetailPane
      label="Binding details"
      title={
        <>
          {directive?.name ?? "Binding"}{" "}
          <TagText text={entry?.event.element ?? details?.element.text ?? ""} />
        </>
      }
      onClose={onClose}
    >
      <Section id="binding.summary" title="Binding">
        <Facts
          facts={{
            State: details ? <StateBadge state={details.state} /> : entry && lifetimeOf(entry.binding),
            Lifetime: details && entry?.binding.unloaded && lifetimeOf(entry.binding),
            Framework: directive?.framework,
            "Matched by": details?.match ?? entry?.event.match,
            "Defined at": directive && directive.stack !== null && (
              <StackLink page={page} stack={directive.stack} />
            ),
            "Callback time": formatDuration(duration),
            Options: options && <OptionList options={options} />,
          }}
        />
      </Section>
      <Section id="binding.values" title="Element and scope" flush={Boolean(details)}>
        {details ? (
          <ValueTree label="Element and scope" nodes={bindingValues(details)} live={live} />
        ) : (
          absence
        )}
      </Section>
      {details && (
        <Section id="binding.holdings" title="Holds">
          <HoldingList page={page} binding={details} onOpen={(subject) => store.goTo(subject, page)} />
        </Section>
      )}
      {entry && (
        <>
          <Section id="binding.history" title="History">
            <History page={page} selected={entry} />
          </Section>
          <Section id="binding.nesting" title="Nested order">
            <Nesting binding={entry.binding} onSelect={onSelect} />
          </Section>
        </>
      )}
    </DetailPane>
  );
}
