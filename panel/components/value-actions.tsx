import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { code } from "../../core/findings/wording.ts";
import type { Preview, ValueRef } from "../../core/protocol/values.ts";
import { useEnvironment } from "../app/environment.ts";
import type { LivePage } from "../store/inspected-page.ts";
import { IconButton } from "./button.tsx";

/** A function that draws a box over an element in the page, or removes it. Unmounting removes it too. */
export function useHighlight(live: LivePage | null): (value: Preview | null | undefined) => void {
  const shown = useRef<number | null>(null);
  const highlight = (value: Preview | null | undefined): void => {
    const handle = (value?.type === "element" ? value.handle : null) ?? null;
    if (handle === shown.current) return;
    shown.current = handle;
    // A page that cannot draw the box is reported by the next poll.
    live?.session.client.call("highlight", { handle }).catch(() => undefined);
  };
  useEffect(() => () => highlight(null), [live]);
  return highlight;
}

interface ValueActionsProps {
  live: LivePage;
  value: Preview;
  /** How to find a primitive again. */
  valueRef?: ValueRef;
  /** What to reveal, if not `value`. */
  revealed?: Preview;
  tabIndex?: number;
}

/** Reveal in Elements or Sources, and store as a Console variable. */
export function ValueActions({
  live,
  value,
  valueRef,
  revealed = value,
  tabIndex,
}: ValueActionsProps): JSX.Element {
  const { notices } = useEnvironment();
  const ref = value.handle === undefined ? valueRef : { handle: value.handle };
  const { type, handle } = revealed;
  const panel = type === "function" ? "Sources" : (type === "element" || type === "node") && "Elements";
  const store = async (stored: ValueRef): Promise<string> =>
    `Stored as ${code(await live.session.client.call("store", { value: stored }))} for the Console.`;
  return (
    <span class="value-actions">
      {panel && handle !== undefined && (
        <IconButton
          icon="reveal"
          label={`Reveal in ${panel}`}
          tabIndex={tabIndex}
          onClick={() => notices.attempt(() => live.context.reveal(handle))}
        />
      )}
      {ref && value.type !== "collected" && (
        <IconButton
          icon="console"
          label="Store as global variable"
          tabIndex={tabIndex}
          onClick={() => notices.attempt(() => store(ref))}
        />
      )}
    </span>
  );
}
