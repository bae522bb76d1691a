import { useEffect, useMemo } from "preact/hooks";
import type { InspectedPage } from "../store/inspected-page.ts";
import { usePage, useStore } from "../store/use-store.ts";
import type { DirectiveLog } from "./directive-log.ts";
import { LogBuilder } from "./log-builder.ts";

export interface PageLog {
  log: DirectiveLog;
  /** The shown page last, after those that Preserve log kept. */
  pages: readonly InspectedPage[];
  /** Events that happened and are not in the log, apart from those that the user cleared. */
  dropped: number;
}

function eventsSinceClear({ state, cleared }: InspectedPage): number {
  return state.value.directives.nextEvent - (cleared.value?.directives.nextEvent ?? 0);
}

/** The log of the shown page. A pull costs by the events that it brings, not by those already there. */
export function useDirectiveLog(): PageLog {
  const page = usePage();
  const pages = [...useStore().earlierPages.value, page];
  const { events, directives } = page.state.value.directives;
  // The next pull brings the names. Nothing else reads source maps for components that have no fault.
  useEffect(() => void page.live.value?.session.nameComponents(), [page, page.state.value.page]);
  const lanes = directives.map(({ name, library }) => `${name} ${library}`).join();
  const builder = useMemo(
    () => new LogBuilder(),
    [pages.map(({ key }) => key).join(), lanes, page.cleared.value],
  );
  const log = useMemo(
    () => builder.update(pages.map(({ key, state }) => ({ key, state: state.peek() }))),
    [builder, events],
  );
  const happened = pages.reduce((sum, each) => sum + eventsSinceClear(each), 0);
  return { log, pages, dropped: happened - log.entries.length };
}
