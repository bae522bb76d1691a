import type { TraceSource } from "../findings/describe.ts";
import type { Finding } from "../findings/finding.ts";
import type { StackId } from "../protocol/fields.ts";
import type { Site } from "../session/collections-state.ts";
import type { PageState } from "../session/page-state.ts";
import { positionOf } from "../sources/positions.ts";
import {
  type HuntSummary,
  REPORT_FORMAT,
  REPORT_VERSION,
  type Report,
  type SavedCollection,
  type SavedStack,
} from "./format.ts";

export interface ReportParts {
  /** A Session or a SavedPage. */
  source: TraceSource & { readonly state: PageState | null; nameComponents?(): Promise<unknown> };
  /** Ranked. */
  findings: readonly Finding[];
  hunt?: HuntSummary | null;
  /** Leaves out the collections and directives, whose stacks may need every script and source map of the page. */
  findingsOnly?: boolean | undefined;
}

function stacksOfSite({ stack, notable }: Site): StackId[] {
  return [
    stack,
    ...notable.flatMap((one) => [one.createdStack, one.addStack, one.contents?.addStack ?? null]),
  ];
}

function stacksInUse({ collections, directives }: PageState): number[] {
  const ids = new Set([
    ...collections.sites.flatMap(stacksOfSite),
    ...directives.directives.flatMap(({ stack, faults }) => [stack, ...faults.map((fault) => fault.stack)]),
    ...directives.events.map((event) => event.errorStack),
  ]);
  return [...ids].filter((id) => id !== null).sort((a, b) => a - b);
}

async function saveStack(id: number, source: TraceSource): Promise<SavedStack> {
  const [created, added] = await Promise.all([source.trace(id, "create"), source.trace(id, "add")]);
  return { id, frames: created.frames, creates: created.name, addsTo: added.name };
}

async function saveCollection({ survivors, ...site }: Site, source: TraceSource): Promise<SavedCollection> {
  const { name, frames } = await source.trace(site.stack, site.adopted ? "add" : "create");
  return {
    name: name ?? site.className ?? site.kind,
    createdAt: site.adopted ? null : positionOf(frames[0]),
    ...site,
    history: [...site.history],
  };
}

/** A handle means nothing outside the living page. */
function saveFinding(finding: Finding): Finding {
  const { site, instance, directive, shim } = finding.subject;
  return { ...finding, subject: { site, instance, directive, shim } };
}

/** Stacks are saved resolved, so that the report reads the same without the site. */
export async function buildReport({
  source,
  findings,
  hunt = null,
  findingsOnly,
}: ReportParts): Promise<Report> {
  if (!findingsOnly) await source.nameComponents?.();
  const page = source.state?.page;
  const state = findingsOnly ? null : source.state;
  const [collections, stacks] = await Promise.all([
    Promise.all((state?.collections.sites ?? []).map((site) => saveCollection(site, source))),
    Promise.all((state ? stacksInUse(state) : []).map((id) => saveStack(id, source))),
  ]);
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    url: page?.url ?? "",
    context: source.context,
    timeOrigin: page?.timeOrigin ?? 0,
    savedAt: page?.now ?? 0,
    hunt,
    findings: findings.map(saveFinding),
    collections,
    directives: [...(state?.directives.directives ?? [])],
    directiveEvents: [...(state?.directives.events ?? [])],
    droppedEvents: state?.directives.dropped ?? 0,
    stacks,
  };
}

/** Findings are indented for reading. The long lists get a line for each row, which halves the file. */
export function serializeReport(report: Report): string {
  const fields = Object.entries(report).map(([key, value]) => {
    const json =
      Array.isArray(value) && value.length > 0 && key !== "findings"
        ? `[\n${value.map((row) => `  ${JSON.stringify(row)}`).join(",\n")}\n]`
        : JSON.stringify(value, null, 2);
    return `  "${key}": ${json.replaceAll("\n", "\n  ")}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}

/** `keyhole-example.com-2026-01-31T09-30.json` */
export function reportFileName({ url, timeOrigin, savedAt }: Report): string {
  const host = /^\w+:\/\/([\w.-]{1,60})/.exec(url)?.[1];
  const time = new Date(timeOrigin + savedAt).toJSON()?.slice(0, 16).replace(":", "-");
  return `${["keyhole", host, time].filter(Boolean).join("-")}.json`;
}
