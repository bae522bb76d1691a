import "../app/panel.css";
import type { JSX } from "preact";
import { readReport } from "../../core/report/read-report.ts";
import { reportFileName, serializeReport } from "../../core/report/write-report.ts";
import { DATA_ELEMENT_ID } from "../../core/report-page.ts";
import { createEnvironment, StandaloneContext } from "../app/environment.ts";
import { mount } from "../app/mount.tsx";
import { ShownView } from "../app/shown-view.tsx";
import { TabList } from "../app/tab-list.tsx";
import { IconButton } from "../components/button.tsx";
import { ToolbarSpacer } from "../components/toolbar.tsx";
import { download } from "../report/download.ts";
import { pageOf } from "../report/transfer.ts";
import { Store, TABS } from "../store/store.ts";
import { StoreContext } from "../store/use-store.ts";
import { standaloneHost } from "./standalone-host.ts";

const report = readReport(
  new TextEncoder().encode(document.getElementById(DATA_ELEMENT_ID)?.textContent ?? ""),
);

function ReportPage(): JSX.Element {
  const save = (): void => download(reportFileName(report), serializeReport(report));
  return (
    <main class="fill">
      <h1 class="visually-hidden">Keyhole report</h1>
      <div class="toolbar top-bar">
        {/* A report holds no shims, only the findings about them. */}
        <TabList tabs={TABS.filter((tab) => tab !== "Shims")} />
        <ToolbarSpacer />
        <IconButton icon="export" label="Export report" onClick={save} />
      </div>
      <ShownView />
    </main>
  );
}

void createEnvironment(standaloneHost()).then((environment) => {
  const store = new Store(environment);
  store.openReport({ fileName: "", page: pageOf(report) });
  store.tab.value = "Leaks";
  if (report.url) document.title = `Keyhole report of ${report.url}`;
  mount(
    environment,
    <StandaloneContext.Provider value={true}>
      <StoreContext.Provider value={store}>
        <ReportPage />
      </StoreContext.Provider>
    </StandaloneContext.Provider>,
  );
});
