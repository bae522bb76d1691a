import { asConsequence, describeSuspicions, wordFinding } from "../findings/describe.ts";
import type { Consequence, Finding } from "../findings/finding.ts";
import { suspect } from "../rules/all-rules.ts";
import type { PageState } from "../session/page-state.ts";
import { blame } from "./blame.ts";
import { withDeepLeads } from "./deep-leads.ts";
import type { DeepGrowth } from "./deep-protocol.ts";
import { type Lead, perCycle } from "./lead.ts";
import type { ProbeGrowth } from "./probe-growth.ts";
import { probeLeads } from "./probe-leads.ts";
import type { HuntTarget } from "./target.ts";

export interface Evidence {
  /** The page after the last cycle. */
  state: PageState;
  byProbe: ProbeGrowth;
  byDeepScan: readonly DeepGrowth[];
  /** A full garbage collection was seen before every measurement. */
  collected: boolean;
}

const MOST_CONSEQUENCES = 12;

/** Bare closures say little, and the culprit's own sentence names the elements. */
function addsAnything({ standing, deep }: Lead): boolean {
  return standing !== "closures" && !deep.some(({ growth }) => growth.shape === "element");
}

/** A leaked component drags dozens of classes along, and like holders read alike. */
function worthListing(held: readonly Finding[], culprit: Finding): Consequence[] {
  const distinct = held.filter(
    ({ id }, place) => id !== culprit.id && held.findIndex((each) => each.id === id) === place,
  );
  return distinct.slice(0, MOST_CONSEQUENCES).map(asConsequence);
}

/** What grew with every cycle, ranked, and then the directives' faults. Other suspects are cleared by the hunt. */
export async function reachVerdict(evidence: Evidence, target: HuntTarget): Promise<Finding[]> {
  const { state, byProbe, byDeepScan, collected } = evidence;
  const { session } = target;
  const leads = await withDeepLeads(await probeLeads(byProbe, state, session), byDeepScan, state, target);
  const word = ({ words, created, grown, collection }: Lead): Finding =>
    wordFinding(words, created, grown, session.context, collection);
  const growing = blame(leads).map(
    ({ culprit, holds }): Finding => ({
      ...word(culprit),
      confidence: collected && !culprit.doubtful ? "confirmed" : "suspected",
      growth: { sizes: culprit.sizes, perCycle: perCycle(culprit.sizes) },
      path: culprit.path,
      samples: [...new Set(culprit.words.samples)],
      holds: worthListing(holds.filter(addsAnything).map(word), word(culprit)),
    }),
  );
  const faults = suspect(state).filter(({ role }) => role === "fault");
  return [
    ...growing.filter(({ confidence }) => confidence === "confirmed"),
    ...growing.filter(({ confidence }) => confidence === "suspected"),
    ...(await describeSuspicions(faults, session)),
  ];
}
