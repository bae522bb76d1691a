import type { Subject } from "../../core/findings/finding.ts";
import { useEnvironment } from "../app/environment.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

export interface BreakOnAdd {
  armed: boolean;
  toggle(): void;
}

/** Null where the subject is nothing that can be watched, or the page is gone. */
export function useBreakOnAdd(page: InspectedPage, { site, instance }: Subject): BreakOnAdd | null {
  const { notices } = useEnvironment();
  const live = page.live.value;
  if (!live || instance === undefined) return null;
  const entries = page.state.value.collections.sites.find(({ id }) => id === site)?.entries;
  const armedAt = page.viewState("breakOnAdd", "");
  const armed = armedAt.value === `${instance} ${entries}`;
  const toggle = async (): Promise<string | undefined> => {
    await live.session.client.call("breakOnAdd", { instance: armed ? null : instance });
    armedAt.value = armed ? "" : `${instance} ${entries}`;
    return armed ? undefined : "The page will pause when the next entry is added.";
  };
  return { armed, toggle: () => void notices.attempt(toggle) };
}
