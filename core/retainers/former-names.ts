import type { Trace } from "../sources/positions.ts";
import { holderName, isMangled, lastNames } from "./chain.ts";
import { renamed, type Stage } from "./draft.ts";
import type { Step } from "./protocol.ts";

/** What version 0.1.0 called a holder: it read no path through a source map, and left internals as they were. */
export function formerHolderNames(steps: readonly Step[], created: Trace, grown: Trace): string[] {
  if (created.name) return [created.name];
  const [root] = steps;
  if (!root) return grown.name ? [grown.name] : [];
  const served = steps.map(({ type, label, raw, definition, isFunction }) => ({
    type,
    label: raw ?? label,
    className: isFunction ? "" : (definition?.name ?? ""),
  }));
  // It searched from elements before it searched from variables.
  const element = steps.findLastIndex(({ markup }) => markup);
  const start = { type: "start", label: steps[element]?.markup ?? "", className: "" } as const;
  const fromElement = element < 0 ? "" : holderName([start, ...served.slice(element + 1)]);
  const isGuessed = root.type !== "start" && isMangled(root.label) && steps.length <= 2;
  return [
    holderName(served) ?? "",
    lastNames(served),
    fromElement ?? "",
    (isGuessed && grown.name) || "",
  ].filter(Boolean);
}

/** The resources that version 0.1.0 saw, by kind and name: timers, observers, and listeners on lasting targets. */
const SEEN_FORMERLY =
  /^(?:intervals|timeout|animation-frame|observers|event-listeners .* on (?:window|document|<))/;

/** Of any other resource, it reported one of the closures that the resource keeps. */
export const addFormerClosureNames: Stage = (draft, { retention }) => {
  const { kind, name, subject } = draft.words;
  if (subject.resource === undefined || name === null || SEEN_FORMERLY.test(`${kind} ${name}`)) return draft;
  return renamed(
    draft,
    name,
    retention.kept.closures.map((closure) => closure || "(anonymous)"),
  );
};
