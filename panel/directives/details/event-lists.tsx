import type { JSX } from "preact";
import { plural } from "../../../core/findings/wording.ts";
import { TagText } from "../../components/preview-text.tsx";
import type { InspectedPage } from "../../store/inspected-page.ts";
import { type Binding, type Entry, familyOf } from "../directive-log.ts";
import { faultOf, indentOf, OptionsText, PhaseText } from "../event-text.tsx";
import { StackLink } from "../stack-link.tsx";
import { formatDuration, formatTime } from "../times.ts";

const SHOWN_EVENTS = 40;

/** A binding's events around the selected one, each alter with what it changed. */
export function History({ page, selected }: { page: InspectedPage; selected: Entry }): JSX.Element {
  const { entries } = selected.binding;
  const first = Math.max(
    0,
    Math.min(entries.indexOf(selected) - SHOWN_EVENTS / 2, entries.length - SHOWN_EVENTS),
  );
  const shown = entries.slice(first, first + SHOWN_EVENTS);
  const later = entries.length - first - shown.length;
  return (
    <ol class="plain-list" aria-label="History">
      {first > 0 && <li class="subtle">{plural(first, "earlier event")}</li>}
      {shown.map(({ key, time, event }) => (
        <li key={key} aria-current={key === selected.key}>
          <div class="detail-line">
            <span>
              <span class="subtle">{formatTime(time)}</span> <PhaseText event={event} />{" "}
              {event.phase !== "unload" && <OptionsText event={event} />}
            </span>
            <span class="subtle">{formatDuration(event.duration)}</span>
          </div>
          {faultOf(event) !== null && (
            <div class="detail-line">
              <span class="error-text">{faultOf(event)}</span>
              <StackLink page={page} stack={event.errorStack} />
            </div>
          )}
        </li>
      ))}
      {later > 0 && <li class="subtle">{plural(later, "later event")}</li>}
    </ol>
  );
}

/** The loads and unloads of a binding and its relatives, in the order in which they ran. */
export function Nesting({
  binding,
  onSelect,
}: {
  binding: Binding;
  onSelect(entry: Entry): void;
}): JSX.Element {
  const family = familyOf(binding);
  if (family.length === 1) return <p class="subtle">No binding in the log is above or below this one.</p>;
  const entries = family
    .flatMap((relative) => relative.entries.filter(({ event }) => event.phase !== "alter").slice(0, 2))
    .sort((a, b) => a.time - b.time);
  const outermost = Math.min(...entries.map(({ event }) => event.depth));
  return (
    <ol class="plain-list" aria-label="Nested order">
      {entries.map((entry) => (
        <li key={entry.key} aria-current={entry.binding === binding}>
          <button
            type="button"
            class="line-button ellipsis"
            style={indentOf(entry.event.depth - outermost)}
            onClick={() => onSelect(entry)}
          >
            <PhaseText event={entry.event} /> {entry.binding.lane.name} <TagText text={entry.event.element} />
          </button>
        </li>
      ))}
    </ol>
  );
}
