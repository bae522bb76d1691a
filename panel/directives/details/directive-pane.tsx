import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount, plural } from "../../../core/findings/wording.ts";
import { DetailPane, Facts, Section } from "../../components/detail-pane.tsx";
import { Pager } from "../../components/pager.tsx";
import { PreviewText } from "../../components/preview-text.tsx";
import { StackList } from "../../components/stack-list.tsx";
import { useHighlight } from "../../components/value-actions.tsx";
import { useLoaded } from "../../hooks/use-loaded.ts";
import type { ListedDirective } from "../listed-directives.ts";
import { formatDuration } from "../times.ts";
import { StateBadge } from "./binding-parts.tsx";
import { FindingBanners } from "./finding-banners.tsx";

const PAGE_SIZE = 25;

interface LiveBindingsProps {
  directive: ListedDirective;
  onSelectBinding(id: number): void;
}

function LiveBindings({ directive: { id, page }, onSelectBinding }: LiveBindingsProps): JSX.Element {
  const live = page.live.value;
  const highlight = useHighlight(live);
  const [offset, setOffset] = useState(0);
  const { value, error } = useLoaded(
    async () => live?.session.client.call("bindings", { directive: id, offset, limit: PAGE_SIZE }),
    [live, id],
    `${offset} ${page.state.value.page.now}`,
  );
  const note = live
    ? (error ?? (value ? value.total === 0 && "None is loaded now." : "Loading…"))
    : "Only a live page can list them.";
  return (
    <Section
      id="directive.bindings"
      title="Live bindings"
      actions={
        <Pager
          noun="bindings"
          offset={offset}
          pageSize={PAGE_SIZE}
          total={value?.total ?? 0}
          onChange={setOffset}
        />
      }
    >
      {note && <p class="subtle">{note}</p>}
      <ul class="plain-list" aria-label="Live bindings">
        {value?.rows.map((binding) => (
          <li key={binding.id} class="detail-line">
            <button
              type="button"
              class="line-button ellipsis"
              onClick={() => onSelectBinding(binding.id)}
              onMouseEnter={() => highlight(binding.element)}
              onFocus={() => highlight(binding.element)}
              onMouseLeave={() => highlight(null)}
              onBlur={() => highlight(null)}
            >
              {binding.element.type === "undefined" ? (
                `Binding ${binding.id}`
              ) : (
                <PreviewText value={{ ...binding.element, detached: false }} />
              )}
            </button>
            {binding.state !== "loaded" && <StateBadge state={binding.state} />}
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function DirectivePane(props: LiveBindingsProps & { onClose(): void }): JSX.Element {
  const { directive, onSelectBinding, onClose } = props;
  const { name, framework, builtIn, page, stack, loads, unloads, alters, errors } = directive;
  const { library, lost = 0, isReplaced, isComponent } = directive;
  const frames = page.traces.get(stack, "create")?.frames;
  const counts = [
    plural(loads, "load"),
    plural(unloads, "unload"),
    plural(alters, "alter"),
    plural(errors, "error"),
  ];
  return (
    <DetailPane label="Directive details" title={name} onClose={onClose}>
      <FindingBanners findings={directive.findings} />
      <Section id="directive.summary" title="Directive">
        <Facts
          facts={{
            Framework: builtIn ? `${framework}, built in` : framework,
            Package: library,
            Code: isReplaced && "Replaced by a hot update",
            Events: counts.join(", "),
            Live: formatCount(directive.live),
            "Lost from sight": lost > 0 && `${plural(lost, "binding")}, for which no fault is raised`,
            "Callback time": formatDuration(directive.duration),
          }}
        />
      </Section>
      <Section id="directive.definition" title="Defined at">
        {stack === null || (isComponent && frames?.length === 0) ? (
          <p class="subtle">Its line is not known. Select a binding, and reveal its definition in Sources.</p>
        ) : (
          <StackList frames={frames} />
        )}
      </Section>
      <LiveBindings key={directive.key} directive={directive} onSelectBinding={onSelectBinding} />
    </DetailPane>
  );
}
