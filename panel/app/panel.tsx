import type { JSX } from "preact";
import { ShownPageContext, useStore } from "../store/use-store.ts";
import { ViewToolbar } from "./view-toolbar.tsx";

export function Panel(): JSX.Element {
  const page = useStore().page.value;
  return (
    <main class="fill">
      <ShownPageContext.Provider key={page?.key} value={page}>
        <ViewToolbar />
      </ShownPageContext.Provider>
    </main>
  );
}
