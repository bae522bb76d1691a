import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, IconButton } from "../components/button.tsx";
import { ToolbarDivider, ToolbarSpacer } from "../components/toolbar.tsx";
import { ReportButtons } from "../report/report-buttons.tsx";
import { useStore } from "../store/use-store.ts";
import { ContextPicker } from "./context-picker.tsx";
import { SiteSettingsDialog } from "./site-settings-dialog.tsx";
import { TabList } from "./tab-list.tsx";

export function TopBar(): JSX.Element {
  const store = useStore();
  const [areSettingsOpen, setSettingsOpen] = useState(false);
  const site = store.site.value;
  const startHunt = (): void => {
    store.huntOpen.value = true;
  };
  return (
    <div class="toolbar top-bar">
      <TabList />
      <ToolbarSpacer />
      <ContextPicker />
      <ReportButtons />
      <IconButton
        icon="settings"
        label="Site settings"
        disabledReason={site?.state === "tracked" ? null : "this site is not tracked"}
        onClick={() => setSettingsOpen(true)}
      />
      <ToolbarDivider />
      <Button
        variant="text"
        title="Repeat an action and confirm what leaks"
        disabledReason={store.page.value?.live.value ? null : "A hunt needs a live, tracked page"}
        onClick={startHunt}
      >
        Hunt…
      </Button>
      {areSettingsOpen && site?.state === "tracked" && (
        <SiteSettingsDialog site={site} onClose={() => setSettingsOpen(false)} />
      )}
    </div>
  );
}
