import * as v from "valibot";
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

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away also where it has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return "utf-8";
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
  try {
    // As a stream, a character cut in half at the end is no error, and reads as truncation later.
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true });
  } catch {
    if (!new TextDecoder().decode(bytes).includes(REPORT_FORMAT)) throw foreign("it is not text");
    throw damaged("it is neither UTF-8 nor UTF-16. Save it as UTF-8");
  }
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

function parseJson(text: string): unknown {
  // `trim` also takes a second byte-order mark, which a conversion between encodings can leave.
  const json = text.trim();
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
