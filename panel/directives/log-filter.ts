import type { DirectiveEvent } from "../../core/session/directives-state.ts";
import { filterMatcher } from "../components/filter.ts";
import type { Entry, Span } from "./directive-log.ts";

export const EVENT_KINDS = ["Load", "Alter", "Unload", "Errors"] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export interface LogFilter {
  /** Empty means all. */
  kinds: readonly EventKind[];
  lane: string | null;
  range: Span | null;
}

export function isFaulty({ error, unbalanced }: DirectiveEvent): boolean {
  return error !== null || unbalanced;
}

/** It remembers its verdicts, since every pull asks about the whole log again. */
export function textMatcher(text: string): (entry: Entry) => boolean {
  if (text.trim() === "") return () => true;
  const matches = filterMatcher(text);
  const verdicts = new WeakMap<DirectiveEvent, boolean>();
  return ({ event, binding }) => {
    const known = verdicts.get(event);
    if (known !== undefined) return known;
    const { element, match, options, error } = event;
    const verdict = matches(`${binding.lane.name} ${element} ${match} ${options ?? ""} ${error ?? ""}`);
    verdicts.set(event, verdict);
    return verdict;
  };
}

export function filterEntries(
  entries: readonly Entry[],
  { kinds, lane, range }: LogFilter,
): readonly Entry[] {
  if (kinds.length === 0 && lane === null && !range) return entries;
  const phases = kinds.map((kind) => kind.toLowerCase());
  const wantsErrors = kinds.includes("Errors");
  return entries.filter(
    ({ event, binding, time }) =>
      (lane === null || binding.lane.key === lane) &&
      (!range || (range.from <= time && time <= range.to)) &&
      (kinds.length === 0 || phases.includes(event.phase) || (wantsErrors && isFaulty(event))),
  );
}
