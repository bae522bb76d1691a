import { plural } from "../../../core/findings/wording.ts";
import type { Binding } from "../directive-log.ts";
import { isFaulty } from "../log-filter.ts";
import { formatDuration } from "../times.ts";

export function lifetimeOf({ loaded, unloaded }: Binding): string {
  if (!loaded) return unloaded ? "unloaded without a load" : "no load in the log";
  if (unloaded) return `unloaded after ${formatDuration(loaded.to - loaded.from)}`;
  return Number.isFinite(loaded.to) ? "loaded until the page was left" : "not unloaded";
}

/** A bar in words, for its tooltip and for screen readers. */
export function describeBinding(binding: Binding): string {
  const { lane, entries } = binding;
  const alters = entries.filter(({ event }) => event.phase === "alter").length;
  const errors = entries.filter(({ event }) => isFaulty(event)).length;
  const facts = [
    lifetimeOf(binding),
    alters > 0 && plural(alters, "alter"),
    errors > 0 && plural(errors, "error"),
  ];
  return `${lane.name} on ${entries[0].event.element}: ${facts.filter(Boolean).join(", ")}`;
}
