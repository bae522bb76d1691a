import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { messageOf } from "../../core/error-message.ts";
import { code } from "../../core/findings/wording.ts";
import { reportFileName, serializeReport } from "../../core/report/write-report.ts";
import { IconButton } from "../components/button.tsx";
import { useStore } from "../store/use-store.ts";
import { download } from "./download.ts";
import { pageFromFile, reportOf } from "./transfer.ts";

export function ReportButtons(): JSX.Element {
  const store = useStore();
  const picker = useRef<HTMLInputElement>(null);
  const page = store.page.value ?? store.pages.value[0];

  const importFrom = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    // Lets the same file be picked again.
    input.value = "";
    if (!file) return;
    try {
      store.openReport({ fileName: file.name, page: await pageFromFile(file) });
      store.notices.dismiss();
    } catch (error) {
      store.notices.show(`${code(file.name)} was not opened. ${messageOf(error)}`, "error");
    }
  };
  const exportReport = async (): Promise<void> => {
    if (!page) return;
    const report = await reportOf(page, store.findings.value);
    download(reportFileName(report), serializeReport(report));
  };
  return (
    <>
      <IconButton icon="import" label="Import report…" onClick={() => picker.current?.click()} />
      <IconButton
        icon="export"
        label="Export report"
        disabledReason={page ? null : "there is nothing to export yet"}
        onClick={() => store.notices.attempt(exportReport)}
      />
      <input
        ref={picker}
        type="file"
        accept=".json"
        hidden
        onChange={(event) => importFrom(event.currentTarget)}
      />
    </>
  );
}
