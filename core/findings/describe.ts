import type { StackId } from "../protocol/fields.ts";
import { type Suspicion, THE_COLLECTION, THE_LINE } from "../rules/rule.ts";
import {
  commonFileName,
  type Frame,
  fileAndLine,
  type Naming,
  positionOf,
  shortPosition,
  type Trace,
} from "../sources/positions.ts";
import type { Bound, Consequence, Finding, FindingDetails } from "./finding.ts";
import { fold } from "./folding.ts";
import { blameIn, callBehind, isOneCall } from "./ownership.ts";
import { code, formatCount, formatDuration, located } from "./wording.ts";

export interface TraceSource {
  readonly context: string;
  trace(stack: StackId, naming: Naming): Promise<Trace>;
}

/** "Added at data.js:25, by `new Tooltip` at app.js:41.": the line itself, then the line to blame for it. */
function blameSentence(verb: string, frames: readonly Frame[]): string {
  const [first] = frames;
  const blame = blameIn(frames);
  if (!first || !blame) return "";
  const { frame, called } = blame;
  if (frame === first) return ` ${verb} at ${shortPosition(first)}.`;
  const name = (called ?? frame).functionName;
  const by = name ? `${called ? "by" : "from"} ${code(name)} at` : "from";
  return ` ${verb} at ${shortPosition(first)}, ${by} ${shortPosition(frame)}.`;
}

/** "It is bounded at 500 (cache.js:8), so it is no leak." */
function boundSentence({ limit, expiresAfterMs, at }: Bound): string {
  const where = at ? ` (${shortPosition(at)})` : "";
  if (limit !== undefined) return ` It is bounded at ${formatCount(limit)}${where}, so it is no leak.`;
  if (expiresAfterMs === undefined) return ` It is bounded${where}, so it is no leak.`;
  return ` Each entry expires after ${formatDuration(expiresAfterMs)}${where}, so it is no leak.`;
}

/** What the source calls a collection, but its field rather than a temporary such as `n`. */
export function tellingName({ name, temporary, field }: Trace): string | null {
  return temporary ? (field ?? null) : name;
}

/** "`tooltips` (tooltip.js:1)", or as much of that as is known. */
function collectionPhrase(created: Trace | undefined, grown: Trace): string {
  const name = created?.name ?? grown.name;
  const [frame] = created?.frames ?? [];
  return `${name ? code(name) : "a collection"}${frame ? ` (${shortPosition(frame)})` : ""}`;
}

function linePhrase(trace: Trace | undefined): string {
  const frame = blameIn(trace?.frames ?? [])?.frame;
  return frame ? shortPosition(frame) : "an unknown line";
}

/** A suspicion without its stacks. */
export type Words = Omit<Suspicion, "createdStack" | "grownStack" | "role"> & {
  details?: FindingDetails;
  /** What the summary starts with, in place of the name and its position. */
  opening?: string;
};

/** Turns a suspicion into sentences, given its stacks resolved. */
export function wordFinding(
  suspicion: Words,
  created: Trace,
  grown: Trace,
  context: string,
  collection?: Trace,
): Finding {
  const literal = suspicion.name ?? created.name ?? grown.name ?? suspicion.fallbackName;
  const name =
    suspicion.name ?? (created.name === null ? tellingName(grown) : tellingName(created)) ?? literal;
  const createdAt = positionOf(created.frames[0]);
  const grownAt = positionOf(grown.frames[0]);
  const formerName = (suspicion.subject.directive !== undefined && commonFileName(createdAt)) || literal;
  const anchor = createdAt ?? grownAt;
  const blame = blameSentence(suspicion.grownVerb ?? "Added", grown.frames);
  const bound = suspicion.details?.bound;
  const evidence =
    suspicion.collectionStack === undefined
      ? suspicion.evidence
      : suspicion.evidence
          .replace(THE_COLLECTION, () => collectionPhrase(collection, grown))
          .replace(THE_LINE, () => linePhrase(collection));
  return {
    id: [suspicion.kind, name, anchor ? fileAndLine(anchor) : ""].join("|"),
    kind: suspicion.kind,
    confidence: "suspected",
    name,
    context,
    summary: `${suspicion.opening ?? located(name, createdAt)} ${evidence}.${blame}${bound ? boundSentence(bound) : ""}`,
    remedy: bound ? "" : suspicion.remedy,
    count: suspicion.count,
    createdAt,
    grownAt,
    creationStack: created.frames,
    growthStack: grown.frames,
    samples: suspicion.samples,
    growth: null,
    path: null,
    holds: [],
    subject: suspicion.subject,
    ...(name !== formerName && { formerNames: [formerName] }),
    ...suspicion.details,
  };
}

async function describeSuspicion(suspicion: Suspicion, source: TraceSource): Promise<Finding> {
  const [created, grown, collection] = await Promise.all([
    source.trace(suspicion.createdStack, "create"),
    source.trace(suspicion.grownStack, "add"),
    source.trace(suspicion.collectionStack ?? null, "create"),
  ]);
  return wordFinding(suspicion, created, grown, source.context, collection);
}

export function asConsequence({ kind, name, summary, createdAt }: Finding): Consequence {
  return { kind, name, summary, createdAt };
}

/** Ranked findings, each culprit with what it holds, or what its call also left, beneath it. */
export async function describeSuspicions(
  suspicions: readonly Suspicion[],
  source: TraceSource,
): Promise<Finding[]> {
  const described = await Promise.all(
    fold(suspicions).map(async ({ culprit, holds }) => {
      const held = await Promise.all(holds.map((each) => describeSuspicion(each, source)));
      const finding = { ...(await describeSuspicion(culprit, source)), holds: held.map(asConsequence) };
      const isLeak = culprit.role === "cause" || culprit.role === "holder";
      return { finding, call: isLeak ? callBehind(finding.growthStack) : undefined };
    }),
  );
  const leaders: typeof described = [];
  for (const each of described) {
    const leader = leaders.find(({ call }) => isOneCall(call, each.call));
    if (leader) leader.finding.holds.push(asConsequence(each.finding), ...each.finding.holds);
    else leaders.push(each);
  }
  return leaders.map(({ finding }) => finding);
}
