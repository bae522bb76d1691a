import { useSignalEffect } from "@preact/signals";
import { createContext } from "preact";
import { useContext, useRef } from "preact/hooks";
import type { Subject } from "../../core/findings/finding.ts";
import type { InspectedPage } from "./inspected-page.ts";
import type { Store } from "./store.ts";

export const StoreContext = createContext<Store | null>(null);
export const ShownPageContext = createContext<InspectedPage | null>(null);

export function useStore(): Store {
  const store = useContext(StoreContext);
  if (!store) throw new Error("This component must be rendered inside the panel.");
  return store;
}

/** The page that a view shows. A view is mounted afresh for each page, and only while there is one. */
export function usePage(): InspectedPage {
  const page = useContext(ShownPageContext);
  if (!page) throw new Error("This component must be rendered inside a view.");
  return page;
}

/** Calls `select` when the user goes to a subject in this view. */
export function useSubject(select: (subject: Subject) => void): void {
  const store = useStore();
  const { destination } = store;
  const latest = useRef(select);
  latest.current = select;
  const page = usePage();
  const tab = useRef(store.tab.peek());
  useSignalEffect(() => {
    const subject = destination.value;
    // The view that is being left runs this too, before it is unmounted.
    if (!subject || store.tab.peek() !== tab.current || store.page.peek() !== page) return;
    destination.value = null;
    latest.current(subject);
  });
}
