import type { JSX } from "preact";
import { messageOf } from "../../core/error-message.ts";
import { code } from "../../core/findings/wording.ts";
import type { Report } from "../../core/report/format.ts";
import { reportFileName, serializeReport } from "../../core/report/write-report.ts";
import { reportPage } from "../../core/report-page.ts";
import { IconButton } from "../components/button.tsx";
import { FilePicker } from "../components/file-picker.tsx";
import { useStore } from "../store/use-store.ts";
import { download } from "./download.ts";
import { pageFromFile, reportOf } from "./transfer.ts";

export function ReportButtons(): JSX.Element {
  const store = useStore();
  const page = store.page.value ?? store.pages.value[0];
  const nothing = page ? null : "there is nothing to export yet";

  const importFrom = async (file: File): Promise<void> => {
    try {
      store.openReport({ fileName: file.name, page: await pageFromFile(file) });
      store.notices.dismiss();
    } catch (error) {
      store.notices.show(`${code(file.name)} was not opened. ${messageOf(error)}`, "error");
    }
  };
  const exportWith = (save: (report: Report) => void | Promise<void>): Promise<void> =>
    store.notices.attempt(async () => page && save(await reportOf(page, store.findings.value)));
  const asData = (report: Report): void => download(reportFileName(report), serializeReport(report));
  const asPage = async (report: Report): Promise<void> =>
    download(
      reportFileName(report).replace(/json$/, "html"),
      reportPage(await store.host.reportTemplate(), report),
      "text/html",
    );
  return (
    <>
      <FilePicker onPick={importFrom}>
        {(open) => <IconButton icon="import" label="Import report…" onClick={open} />}
      </FilePicker>
      <IconButton
        icon="export"
        label="Export report"
        disabledReason={nothing}
        onClick={() => exportWith(asData)}
      />
      <IconButton
        icon="page"
        label="Export as a web page"
        disabledReason={nothing}
        onClick={() => exportWith(asPage)}
      />
    </>
  );
}
