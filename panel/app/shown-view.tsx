import type { ComponentType, JSX } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { messageOf } from "../../core/error-message.ts";
import { CollectionsView } from "../collections/collections-view.tsx";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { DirectivesView } from "../directives/directives-view.tsx";
import { LeaksView } from "../leaks/leaks-view.tsx";
import { ShimsView } from "../shims/shims-view.tsx";
import type { Tab } from "../store/store.ts";
import { ShownPageContext, useStore } from "../store/use-store.ts";
import { Banners } from "./banners.tsx";
import { NoPage } from "./no-page.tsx";

const VIEWS: Record<Tab, ComponentType> = {
  Collections: CollectionsView,
  Directives: DirectivesView,
  Shims: ShimsView,
  Leaks: LeaksView,
};

/** A view that fails on what a page or a report gave it leaves the rest of the panel working. */
function GuardedView({ tab }: { tab: Tab }): JSX.Element {
  const [error, retry] = useErrorBoundary((caught) => reportError(caught));
  const View = VIEWS[tab];
  if (!error) return <View />;
  return (
    <EmptyState
      icon="error"
      title={`${tab} could not be shown`}
      actions={<Button onClick={retry}>Try again</Button>}
    >
      {messageOf(error)}
    </EmptyState>
  );
}

/** The view of the chosen tab, or why there is none. */
export function ShownView(): JSX.Element {
  const store = useStore();
  const tab = store.tab.value;
  const page = store.page.value;
  // Leaks covers every context, so it has something to show also while the picked one has not.
  const showsAllPages = tab === "Leaks" && (page !== null || store.allFindings.value.length > 0);
  return (
    <div id="view" class="fill" role="tabpanel" aria-label={tab}>
      <ShownPageContext.Provider value={page}>
        {showsAllPages || page ? (
          <GuardedView key={showsAllPages ? tab : `${tab} ${page?.key}`} tab={tab} />
        ) : (
          <>
            <Banners />
            <NoPage />
          </>
        )}
      </ShownPageContext.Provider>
    </div>
  );
}
