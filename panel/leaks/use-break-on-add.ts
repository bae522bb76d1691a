import type { Subject } from "../../core/findings/finding.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import { useStore } from "../store/use-store.ts";
import { type BreakOnAdd, useBreakOnTrap } from "./use-break-on-trap.ts";

export type { BreakOnAdd };

/** Null where the subject is nothing that can be watched, or the page is gone. */
export function useBreakOnAdd(page: InspectedPage, { instance, handle }: Subject): BreakOnAdd | null {
  const store = useStore();
  const trapped = useBreakOnTrap(page, instance === undefined ? handle : undefined);
  const live = page.live.value;
  if (!live || instance === undefined) return trapped;
  const armed = page.state.value.page.breakOn === instance;
  const toggle = async (): Promise<string | undefined> => {
    await live.session.client.call("breakOnAdd", { instance: armed ? null : instance });
    await store.refresh(page);
    return armed
      ? undefined
      : "The page will pause at the next new entry. Your line is under Keyhole's in the call stack.";
  };
  return { armed, toggle: () => void store.notices.attempt(toggle) };
}
