import { completeFinding } from "../findings/complete.ts";
import { asConsequence, describeSuspicions, wordFinding } from "../findings/describe.ts";
import type { Bytes, Component, Consequence, Finding, KeptComponent } from "../findings/finding.ts";
import type { Folded } from "../findings/folding.ts";
import { byRank } from "../findings/ranking.ts";
import type { Totals } from "../findings/totals.ts";
import type { Framework } from "../protocol/directives.ts";
import { suspect } from "../rules/all-rules.ts";
import { UNLOAD_HOOK } from "../rules/directives/directive-suspicion.ts";
import { balance, type Doubt } from "./accounting.ts";
import { timersWorthWaitingFor } from "./bounds/slow-timers.ts";
import { type Candidate, growthsOf, isBounded, type PendingTimers } from "./candidate.ts";
import { allowingForDevTools } from "./devtools-retention.ts";
import { foldCandidates } from "./folding.ts";
import type { Evidence } from "./instruments.ts";
import { scatteredData, unexplainedGrowth, workerGrowth } from "./kinds/unexplained.ts";
import { probeCandidates } from "./probe-candidates.ts";
import { isAddedAtOnePlace, isKeptForItsCallback, isLeftoverOf } from "./relations.ts";
import { retainedBytes } from "./retained-bytes.ts";
import { withScanCandidates } from "./scan-candidates.ts";
import { lastSize, rateOf } from "./series.ts";
import { withSharedFix } from "./shared-fix.ts";
import type { HuntTarget } from "./target.ts";

export interface Verdict {
  findings: Finding[];
  totals: Totals;
  doubt: Doubt | undefined;
  /** Nothing leaks, but plain data multiplies with the cycles. Only a wide search makes that a finding. */
  dataPilesUp: boolean;
  /** They may yet release what it confirms. */
  slowTimers: PendingTimers | undefined;
}

const MOST_CONSEQUENCES = 12;

function word({ words, created, grown, collection }: Candidate, { session }: HuntTarget): Finding {
  return wordFinding(words, created, grown, session.context, collection);
}

/** Bare closures say little, and the culprit's own sentence names the removed nodes. */
function addsAnything({ role, scanned }: Candidate): boolean {
  return role !== "closures" && !scanned.some(({ growth }) => growth.shape === "node");
}

/** A leaked component drags dozens of classes along, and like holders read alike. */
function worthListing(held: readonly Finding[], culprit: Finding): Consequence[] {
  const distinct = held.filter(
    ({ id }, index) => id !== culprit.id && held.findIndex((each) => each.id === id) === index,
  );
  return distinct.slice(0, MOST_CONSEQUENCES).map(asConsequence);
}

function bytesAt(perCycle: number, cycles: number): Bytes {
  return { perCycle: Math.round(perCycle), total: Math.round(perCycle * cycles) };
}

/** Entries from before the hunt's first action may be of another sort, so they are left out of the total. */
function bytesOf({ series, sizes }: Candidate, perCycle: number, actions: number): Bytes {
  return bytesAt(perCycle, Math.min(actions, sizes[0] === 0 ? actions : lastSize(series) / rateOf(series)));
}

/** An earlier release could not see most resources or a promise, and named what they keep. Ignoring goes by those names too. */
function formerNamesOf({ culprit, holds }: Folded<Candidate>, target: HuntTarget): string[] {
  const wasUnseen =
    culprit.words.kind === "pending-promise" || (culprit.resource && !isKeptForItsCallback(culprit));
  const named = [culprit, ...(wasUnseen ? holds.filter(({ role }) => role !== "retained") : [])].map((each) =>
    word(each, target),
  );
  const names = named.flatMap(({ name, formerNames = [] }) => [name, ...formerNames]);
  return [...new Set(names)].slice(1);
}

/** Where closures hide the instances from the scan, the probe has still seen them outlive their unmounting. */
function unmountedAmong(held: readonly Candidate[]): KeptComponent[] {
  return held.flatMap(({ words: { kind, details, count } }) =>
    kind === "directive-retained" && details?.component ? { ...details.component, count } : [],
  );
}

/** A holder that keeps unmounted instances of the very component that fills it has missed their teardown. */
function teardownRemedy(component: Component | undefined, kept: readonly KeptComponent[]): string {
  const isKept = kept.some(({ name }) => name === component?.name);
  return component && isKept ? `Remove the entry in ${UNLOAD_HOOK[component.framework as Framework]}.` : "";
}

async function findingOf(
  { culprit, holds }: Folded<Candidate>,
  bytes: Bytes | undefined,
  { collected }: Evidence,
  target: HuntTarget,
): Promise<Finding> {
  const { series, sizes, perCycle, words, grown, created } = culprit;
  // That an entry outlived its component tells where to delete it. A library's call may have left other things too.
  const leftover = holds.find((held) => isLeftoverOf(culprit, held) && isAddedAtOnePlace(culprit, held));
  const remedy = words.remedy || (leftover?.words.remedy ?? "");
  const finding = word({ ...culprit, words: { ...words, remedy } }, target);
  const formerNames = formerNamesOf({ culprit, holds }, target);
  const keptComponents = finding.keptComponents ?? unmountedAmong(holds);
  const isSparse = series.cycles.some((cycle, index) => cycle !== index);
  const component =
    finding.component ??
    holds.find(({ words }) => words.subject.directive !== undefined)?.words.details?.component ??
    (await target.session.components.behind([...grown.frames, ...created.frames], words.owner));
  const isUsersHolder =
    culprit.role === "holder" && grown.frames[0]?.library === false && !isBounded(culprit);
  return {
    ...finding,
    remedy: finding.remedy || (isUsersHolder ? teardownRemedy(component, keptComponents) : ""),
    confidence: collected && !culprit.doubtful && !isBounded(culprit) ? "confirmed" : "suspected",
    growth: { sizes, perCycle, ...(isSparse && { cycles: [...series.cycles] }) },
    path: culprit.path,
    samples: [...new Set(words.samples)],
    holds: worthListing(
      holds.filter(addsAnything).map((held) => word(held, target)),
      finding,
    ),
    ...(formerNames.length > 0 && { formerNames }),
    ...(bytes && { bytes }),
    ...(component && { component }),
    ...(keptComponents.length > 0 && { keptComponents }),
  };
}

async function gatherCandidates(
  { state, counts, resources, scan, tracked, measuredMs }: Evidence,
  target: HuntTarget,
): Promise<Candidate[]> {
  const byProbe = await probeCandidates(counts, resources, state, target.session);
  return scan
    ? withScanCandidates(byProbe, {
        scan,
        tracked,
        target,
        measuredMs,
        resourceSites: state.resources?.sites ?? [],
      })
    : byProbe;
}

/** What grew, ranked by its bytes, and then the directives' faults. Other suspects are cleared by the hunt. */
export async function reachVerdict(
  evidence: Evidence,
  actions: number,
  target: HuntTarget,
): Promise<Verdict> {
  const candidates = await gatherCandidates(evidence, target);
  const isLead = ({ words }: Candidate): boolean => words.kind === "unexplained-growth";
  const leads = candidates
    .filter((each) => isLead(each) && each.path !== null)
    .sort((a, b) => retainedBytes(b) - retainedBytes(a));
  const [lead] = leads;
  const inContext = (leak: Folded<Candidate>): Folded<Candidate> =>
    target.isInspected ? allowingForDevTools(leak, evidence.totals) : leak;
  const leaks = foldCandidates(candidates.filter((candidate) => !isLead(candidate))).map(inContext);
  const { bytesPerCycle, totals, unexplained, doubt } = balance(leaks, evidence.totals, {
    objects: evidence.scan?.objectBytesPerCycle ?? 0,
    probe: evidence.probeBytes,
  });
  const isClean = unexplained.length === 0 && leaks.every(({ culprit }) => isBounded(culprit));
  const dataPilesUp = isClean && !!evidence.scan?.dataPilesUp;
  const piles = leads.filter((each) => dataPilesUp && growthsOf(each).some(({ pilesUp }) => pilesUp));
  const growing = await Promise.all([
    ...piles.slice(0, 1).map((pile) => {
      const bytes = bytesOf(pile, retainedBytes(pile), actions);
      return findingOf({ culprit: scatteredData(pile), holds: [] }, bytes, evidence, target);
    }),
    ...leaks.map((leak, index) => {
      // Without the deep scan, only a resource's own bytes are known.
      const isWeighed = evidence.scan || leak.culprit.resource?.bytes;
      return findingOf(
        { ...leak, culprit: withSharedFix(leak) },
        isWeighed ? bytesOf(leak.culprit, bytesPerCycle[index] as number, actions) : undefined,
        evidence,
        target,
      );
    }),
    ...unexplained.map(({ total, amount }) => {
      const isBytes = total.metric === "heap" || total.metric === "buffers";
      const culprit = unexplainedGrowth(
        total,
        amount,
        isBytes ? lead : undefined,
        evidence.totals,
        candidates,
      );
      const bytes = isBytes ? bytesAt(amount, actions) : undefined;
      return findingOf(inContext({ culprit, holds: [] }), bytes, evidence, target);
    }),
    ...evidence.growingWorkers.map((worker) => {
      const bytes = bytesAt(worker.total.steadyGain, actions);
      return findingOf({ culprit: workerGrowth(worker), holds: [] }, bytes, evidence, target);
    }),
  ]);
  const faults = await describeSuspicions(
    suspect(evidence.state).filter(({ role }) => role === "fault"),
    target.session,
  );
  const findings = [...growing.sort(byRank), ...faults];
  return {
    findings: await Promise.all(
      findings.map((finding) => completeFinding(finding, evidence.state, target.resolver)),
    ),
    totals,
    doubt,
    dataPilesUp,
    slowTimers: timersWorthWaitingFor(candidates),
  };
}
