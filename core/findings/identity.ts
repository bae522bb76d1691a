import { commonFileName, fileAndLine } from "../sources/positions.ts";
import type { Finding } from "./finding.ts";

/** An id reads `kind|name|file.js:12`. Users keep ids and names in CI scripts, so those of every release match. */

const ID = /^([^|]*)\|(.*)\|([^|]*)$/s;
/** Version 0.1.0 reported these, with no position, where it could not see the cause. */
const KINDS_OF_SYMPTOMS = ["growing-callbacks", "growing-instances", "detached-elements"];

function hasName({ name, formerNames = [] }: Finding, wanted: string): boolean {
  return name === wanted || formerNames.includes(wanted);
}

function lastField(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function isAt({ createdAt, grownAt, creationStack, growthStack }: Finding, line: string): boolean {
  const places = [createdAt, grownAt, creationStack[0], growthStack[0]];
  return places.some((place) => place && fileAndLine(place) === line);
}

function namesLine(sentence: string, line: string): boolean {
  return sentence.includes(` ${line}`) || sentence.includes(`/${line}`);
}

/** A leak stays the same whichever rule blames it next. A directive's faults are told apart. */
function isOfKind(finding: Finding, kind: string): boolean {
  return kind === finding.kind || ![kind, finding.kind].some((each) => each.startsWith("directive-"));
}

/** A directive's fault and the resource that it leaves are one leak, whichever of the two leads. */
function hasFault({ holds }: Finding, nameOrId: string): boolean {
  return holds.some(({ kind, name, createdAt }) => {
    const line = createdAt ? fileAndLine(createdAt) : "";
    const isMeant = (each: string): boolean => nameOrId === each || nameOrId === [kind, each, line].join("|");
    return kind === "directive-leftover" && [name, commonFileName(createdAt) ?? name].some(isMeant);
  });
}

/** Whether a name or id, of this release or an earlier one, means this finding. */
export function isMeantBy(finding: Finding, nameOrId: string): boolean {
  if (nameOrId === finding.id || hasName(finding, nameOrId)) return true;
  if (finding.subject.resource !== undefined && hasFault(finding, nameOrId)) return true;
  const [, kind, name = "", line = ""] = ID.exec(nameOrId) ?? [];
  if (kind === undefined || !isOfKind(finding, kind)) return false;
  if (line === "")
    return hasName(finding, name) && (kind === finding.kind || KINDS_OF_SYMPTOMS.includes(kind));
  // A holder can be reached in several ways, and its name starts with the one that was found.
  const hasField = (each: string): boolean => lastField(each) === lastField(name);
  if ([finding.name, ...(finding.formerNames ?? [])].some(hasField) && isAt(finding, line)) return true;
  // Its summary is all that is kept of the line of something that is now listed beneath its cause.
  return (
    finding.holds.some(({ name, summary }) => hasField(name) && namesLine(summary, line)) &&
    (finding.formerNames ?? []).some(hasField)
  );
}
