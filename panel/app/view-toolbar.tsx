import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { IconButton } from "../components/button.tsx";
import { Checkbox, Toolbar, ToolbarDivider, ToolbarSpacer } from "../components/toolbar.tsx";
import { useStore } from "../store/use-store.ts";
import { Banners } from "./banners.tsx";
import { StandaloneContext } from "./environment.ts";

/**
 * The top of each view: the controls that all share, around the view's own. Banners come below, so that
 * one that appears does not move the button under the pointer.
 */
export function ViewToolbar({ children }: { children?: ComponentChildren }): JSX.Element {
  const store = useStore();
  const { paused, preserveLog, notices, host } = store;
  const inReport = store.report.value ? "a report is open" : null;
  const notLive = inReport ?? (store.page.value?.live.value ? null : "no live page is shown");
  const collectGarbage = async (): Promise<string> => {
    await store.collectGarbage();
    const unavailable = host.unavailable("forcedGc");
    return unavailable ? `Invited a garbage collection. ${unavailable}` : "Collected garbage.";
  };
  if (useContext(StandaloneContext)) {
    return (
      <>
        <Toolbar label={store.tab.value}>{children}</Toolbar>
        <Banners />
      </>
    );
  }
  return (
    <>
      <Toolbar label={store.tab.value}>
        <IconButton
          icon={paused.value ? "resume" : "pause"}
          label={paused.value ? "Resume updates" : "Pause updates"}
          disabledReason={inReport}
          onClick={() => {
            paused.value = !paused.value;
          }}
        />
        <IconButton icon="clear" label="Clear" disabledReason={inReport} onClick={() => store.clear()} />
        <IconButton
          icon="garbage"
          label="Collect garbage"
          disabledReason={notLive}
          onClick={() => notices.attempt(collectGarbage)}
        />
        <ToolbarDivider />
        {children}
        <ToolbarSpacer />
        <Checkbox
          label="Preserve log"
          title="Keep events and findings when the page navigates"
          checked={preserveLog.value}
          onChange={(checked) => {
            preserveLog.value = checked;
          }}
        />
      </Toolbar>
      <Banners />
    </>
  );
}
