import * as v from "valibot";
import { decodeJsonText } from "../json-text.ts";
import { MAX_REPORT_BYTES, REPORT_FORMAT, REPORT_VERSION, Report } from "./format.ts";

export type ReportProblem = "too-large" | "foreign" | "truncated" | "newer" | "damaged";

/** Its message is a sentence for the user, and quotes nothing from the file. */
export class ReportError extends Error {
  readonly problem: ReportProblem;

  constructor(problem: ReportProblem, message: string) {
    super(message);
    this.name = "ReportError";
    this.problem = problem;
  }
}

/** Call it with a file's size before reading the file. */
export function checkReportSize(bytes: number): void {
  if (bytes <= MAX_REPORT_BYTES) return;
  throw new ReportError(
    "too-large",
    `The file is too large: it has ${Math.ceil(bytes / 1e6)} MB, and a report may have ${MAX_REPORT_BYTES / 1e6} MB.`,
  );
}

function foreign(why: string): ReportError {
  return new ReportError("foreign", `The file is not a Keyhole report: ${why}.`);
}

function truncated(why: string): ReportError {
  return new ReportError("truncated", `The report is truncated: ${why}. Save or copy it again.`);
}

function damaged(why: string): ReportError {
  return new ReportError("damaged", `The report is damaged: ${why}.`);
}

function decode(bytes: Uint8Array): string {
  const text = decodeJsonText(bytes);
  if (text !== null) return text;
  if (!new TextDecoder().decode(bytes).includes(REPORT_FORMAT)) throw foreign("it is not text");
  throw damaged("it is neither UTF-8 nor UTF-16. Save it as UTF-8");
}

function endsEarly(json: string): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === "\\" ? 1 : 0;
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
  }
  return inString || depth > 0;
}

function parseJson(json: string): unknown {
  if (json === "") throw truncated("the file is empty");
  try {
    return JSON.parse(json);
  } catch {
    const opening = json.slice(0, 100).replace(/\s/g, "");
    const isOurs = json.includes(`"${REPORT_FORMAT}"`) || `{"format":"${REPORT_FORMAT}"`.startsWith(opening);
    if (!isOurs) throw foreign("it is not valid JSON");
    throw endsEarly(json) ? truncated("it ends before its JSON does") : damaged("it is not valid JSON");
  }
}

/** Reads a report in UTF-8 or UTF-16. Throws nothing but a `ReportError`. */
export function readReport(bytes: Uint8Array): Report {
  checkReportSize(bytes.length);
  const json = parseJson(decode(bytes));
  if (!v.is(v.object({ format: v.literal(REPORT_FORMAT), version: v.optional(v.unknown()) }), json)) {
    throw foreign(`it lacks "format": "${REPORT_FORMAT}"`);
  }
  if (typeof json.version === "number" && json.version > REPORT_VERSION) {
    throw new ReportError(
      "newer",
      `The report is from a newer Keyhole: it has version ${json.version}, and this one reads version ${REPORT_VERSION}. Update Keyhole to open it.`,
    );
  }
  const report = v.safeParse(Report, json, { abortEarly: true });
  if (report.success) return report.output;
  const [issue] = report.issues;
  throw damaged(`${v.getDotPath(issue)} is ${issue.input === undefined ? "missing" : "not valid"}`);
}
