import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ViewToolbar } from "../app/view-toolbar.tsx";
import { Button } from "../components/button.tsx";
import { FilterInput } from "../components/filter-input.tsx";
import { usePage, useStore } from "../store/use-store.ts";
import { LegacyModeDialog } from "./legacy-mode-dialog.tsx";
import { useDeepScan } from "./use-deep-scan.ts";

export function ShimsToolbar({ filter, onAudit }: { filter: Signal<string>; onAudit(): void }): JSX.Element {
  const store = useStore();
  const page = usePage();
  const deepScan = useDeepScan();
  const [choosesLegacyMode, setChoosesLegacyMode] = useState(false);
  const live = page.live.value;
  const notLive = live ? null : "No live page is shown.";
  const site = store.site.value;
  // A frame of another site has its own setting, which only its page can tell.
  const isSite = site?.state === "tracked" && site.origin === live?.context.origin;
  const hidden = isSite ? site.settings.hidden : page.state.value.page.hidden;
  return (
    <>
      <ViewToolbar>
        <FilterInput label="Filter shims" text={filter} />
        <Button
          variant="text"
          title="Search the whole heap for shims that are private to a closure"
          disabledReason={deepScan.disabledReason}
          onClick={deepScan.start}
        >
          {deepScan.running ? "Scanning…" : "Deep scan"}
        </Button>
        <Button
          variant="text"
          title="Measure what any WeakMap implementation frees"
          disabledReason={notLive}
          onClick={onAudit}
        >
          Audit…
        </Button>
        <Button
          variant="text"
          title="Hide native collections, so that the site's polyfills install"
          disabledReason={notLive}
          onClick={() => setChoosesLegacyMode(true)}
        >
          {hidden.length > 0 ? "Legacy mode: on" : "Legacy mode…"}
        </Button>
      </ViewToolbar>
      {choosesLegacyMode && live && (
        <LegacyModeDialog
          origin={live.context.origin}
          hidden={hidden}
          onClose={() => setChoosesLegacyMode(false)}
        />
      )}
    </>
  );
}
