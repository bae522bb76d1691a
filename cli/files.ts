import { statSync } from "node:fs";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../core/error-message.ts";
import type { Report } from "../core/report/format.ts";
import { checkReportSize, readReport } from "../core/report/read-report.ts";
import { reportPage, TEMPLATE_FILE } from "../core/report-page.ts";
import { builtFile } from "./browser/built-files.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** `attempt` reads "Cannot read report.json". */
export function fileError(attempt: string, thrown: unknown): Error {
  const { code = "", message } = thrown as NodeJS.ErrnoException;
  return new Error(`${attempt}: ${CAUSES[code] ?? message}.`, { cause: thrown });
}

/** `what` reads "the baseline old.json". */
export function readBytes(file: string, what: string): Promise<Uint8Array> {
  return readFile(file).catch((thrown) => {
    throw fileError(`Cannot read ${what}`, thrown);
  });
}

/** Reads one of a command's inputs, and names it in any error. */
export async function readInput<Value>(
  file: string,
  what: string,
  parse: (bytes: Uint8Array) => Value,
): Promise<Value> {
  const bytes = await readBytes(file, `${what} ${file}`);
  try {
    return parse(bytes);
  } catch (cause) {
    throw new Error(`Cannot use ${what} ${file}. ${messageOf(cause)}`, { cause });
  }
}

export async function loadReport(file: string): Promise<Report> {
  checkReportSize(statSync(file, { throwIfNoEntry: false })?.size ?? 0);
  return readReport(await readBytes(file, file));
}

/** One page with the panel's views of the report, which loads nothing else. */
export async function reportToHtml(report: Report): Promise<string> {
  return reportPage(await readFile(builtFile(`cli/${TEMPLATE_FILE}`), "utf8"), report);
}

/** Written beside its place and then moved, so that a failure leaves an earlier file whole. */
async function replaceFile(file: string, text: string): Promise<void> {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return writeFile(file, text);
  const draft = `${file}.${process.pid}.tmp`;
  await mkdir(dirname(file), { recursive: true });
  try {
    await writeFile(draft, text);
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

export function saveFile(file: string, text: string): Promise<void> {
  return replaceFile(file, text).catch((thrown) => {
    throw fileError(`Cannot write ${file}`, thrown);
  });
}
