import { useMemo } from "preact/hooks";
import type { InspectedPage } from "../store/inspected-page.ts";
import { usePage, useStore } from "../store/use-store.ts";
import { buildLog, type DirectiveLog } from "./directive-log.ts";

export interface PageLog {
  log: DirectiveLog;
  /** The shown page last, after those that Preserve log kept. */
  pages: readonly InspectedPage[];
  /** Events that happened and are not in the log, apart from those that the user cleared. */
  dropped: number;
}

function droppedFrom({ state, cleared }: InspectedPage): number {
  const { nextEvent, events, dropped } = state.value.directives;
  return cleared.value ? nextEvent - cleared.value.directives.nextEvent - events.length : dropped;
}

/** The log of the shown page. It is built again only when events arrive, not on every pull. */
export function useDirectiveLog(): PageLog {
  const page = usePage();
  const pages = [...useStore().earlierPages.value, page];
  const { events, directives } = page.state.value.directives;
  const log = useMemo(
    () => buildLog(pages.map(({ key, state }) => ({ key, state: state.peek() }))),
    [pages.map(({ key }) => key).join(), events, directives.length],
  );
  return { log, pages, dropped: pages.reduce((sum, each) => sum + droppedFrom(each), log.omitted) };
}
