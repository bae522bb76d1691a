import type { Folded } from "../findings/folding.ts";
import type { Metric, Totals } from "../findings/totals.ts";
import { type Candidate, isBounded } from "./candidate.ts";
import { membersOf } from "./folding.ts";
import { DEFAULT_CYCLES } from "./limits.ts";
import { bytesOf, type Gain, gainIn, sumOf } from "./retained-bytes.ts";
import { isSmallHeap, type MeasuredTotal } from "./totals.ts";

/** Memory grows that nothing explains. It may be the engine warming up, or be where only a wider search finds it. */
export interface Doubt {
  /** Given where it looks like a large heap's warm-up: a steady gain of no more than this shows that it was. */
  restingGain: number | undefined;
}

export interface Accounts {
  /** For each leak, the bytes that it gains in a cycle. */
  bytesPerCycle: number[];
  totals: Totals;
  /** Totals that rise steadily, and by how much a cycle more than the leaks account for. */
  unexplained: { total: MeasuredTotal; amount: number }[];
  doubt: Doubt | undefined;
}

/** What else is known of the heap's gain in a cycle: how much its objects grew, and the most that the probe's records did. */
export interface HeapGains {
  objects: number;
  probe: number;
}

interface Account {
  /** All that the leak retains, and the part that is counted towards the totals. */
  own: Gain;
  counted: Gain;
  /** How much it may retain out of sight, which is its claim on growth that is not accounted for. */
  unseen: number;
  members: Candidate[];
}

/** An estimate may exceed the measured growth by this much before it is cut down to it. */
const TOLERANCE = { share: 1.1, bytes: 1_000 };

/** The engine's own growth has not been seen to stay above this. */
const CERTAIN = { bytes: 35_000, timesNoise: 2.5 };

/** What the engine compiles of Keyhole's own code in a cycle. */
const OWN_CODE_BYTES = 4_000;

const RESOURCES_BY_METRIC: Partial<Record<Metric, string>> = {
  listeners: "listener",
  documents: "frame",
  workers: "worker",
};

function unseenIn({ scanned, resource }: Candidate): number {
  if (scanned.length === 0) return resource ? 0 : 1;
  return scanned.reduce((sum, { growth }) => sum + growth.retained.unfollowed, 0);
}

function accountFor(leak: Folded<Candidate>): Account {
  const members = membersOf(leak);
  const counted = sumOf(members.map((member) => gainIn(member, "exclusive")));
  const alone = gainIn(leak.culprit, "footprint");
  const unseen = members.reduce((sum, member) => sum + unseenIn(member), 0);
  return { own: bytesOf(alone) > bytesOf(counted) ? alone : { ...counted }, counted, unseen, members };
}

/** Shares `amount` among the leaks that may retain more than was seen. Answers with what none of them could take. */
function share(accounts: readonly Account[], part: keyof Gain, amount: number): number {
  const claims = accounts.reduce((sum, { unseen }) => sum + unseen, 0);
  for (const { own, counted, unseen } of claims > 0 && amount > 0 ? accounts : []) {
    own[part] += (amount * unseen) / claims;
    counted[part] += (amount * unseen) / claims;
  }
  return claims > 0 ? 0 : amount;
}

/** Cuts estimates down to the measured growth, or to the noise, which refutes none. Strings can show in either total. */
function limitTo(both: readonly MeasuredTotal[], accounts: readonly Account[]): void {
  const { heap, buffers } = sumOf(accounts.map(({ counted }) => counted));
  const measured = both.reduce((sum, { mostGain }) => sum + mostGain, TOLERANCE.bytes);
  const most = Math.max(measured, ...both.map(({ noise }) => noise));
  if (heap + buffers <= most * TOLERANCE.share) return;
  for (const gain of accounts.flatMap(({ own, counted }) => [own, counted])) {
    gain.heap *= most / (heap + buffers);
    gain.buffers *= most / (heap + buffers);
  }
}

/** Equal strings count as separate ones, as far as the heap's gain has room for them. Literals leave it none. */
function countRepeats(accounts: readonly Account[], heapGain: number): void {
  const room = heapGain - sumOf(accounts.map(({ counted }) => counted)).heap;
  const claimants = accounts.filter(({ counted }) => counted.repeats < 4 * room);
  const scale = Math.min(1, room / sumOf(claimants.map(({ counted }) => counted)).repeats);
  for (const gain of claimants.flatMap(({ own, counted }) => [own, counted]))
    gain.heap += gain.repeats * scale;
}

/**
 * The part of the heap's steady gain beyond `estimate` that is the page's doing. The engine's compilers add tens of
 * kilobytes a cycle, so a moderate gain counts only where objects grow with it, or it is the same in every cycle.
 */
function heapBeyond(estimate: number, heap: MeasuredTotal, known: HeapGains): number {
  const rest = heap.steadyGain - known.probe - OWN_CODE_BYTES - estimate;
  const inObjects = Math.min(rest, known.objects - known.probe - estimate);
  const isPages =
    rest > CERTAIN.bytes + CERTAIN.timesNoise * heap.noise ||
    inObjects * 3 > rest ||
    (heap.isRegular && rest > Math.max(2 * heap.noise, 3 * estimate));
  return Math.max(0, isPages ? rest : inObjects);
}

/** Gives what the estimates miss to the leaks that may retain it. */
function balanceBytes(
  accounts: readonly Account[],
  heap: MeasuredTotal,
  buffers: MeasuredTotal | undefined,
  known: HeapGains,
): Pick<Accounts, "unexplained" | "doubt"> {
  limitTo(buffers ? [heap, buffers] : [heap], accounts);
  countRepeats(accounts, heap.steadyGain - known.probe - OWN_CODE_BYTES);
  const counted = sumOf(accounts.map((account) => account.counted));
  const estimate = counted.heap + counted.buffers;
  // A long string from the browser is outside the heap, and is estimated as part of it.
  const outsideHeap = Math.max(0, counted.heap - heap.steadyGain);
  const ofBuffers = share(accounts, "buffers", (buffers?.steadyGain ?? 0) - counted.buffers - outsideHeap);
  const beyond = heapBeyond(counted.heap, heap, known);
  const ofHeap = share(accounts, "heap", beyond);
  // An estimate can be out by a good deal, and then what is left over is no second leak.
  const unexplained = [
    { total: heap, amount: ofHeap },
    ...(buffers ? [{ total: buffers, amount: ofBuffers }] : []),
  ].filter(({ total, amount }) => amount > total.noise && amount > estimate);
  const mayHideLeak =
    isSmallHeap(heap.sizes[0]) &&
    heap.sizes.length > DEFAULT_CYCLES &&
    heap.steadyGain > heap.noise + known.probe + OWN_CODE_BYTES + 2 * estimate;
  // Growth that was given to a bounded or doubtful holder would leave the verdict clean.
  const isTakenByLeak = accounts.some(
    ({ unseen, members: [culprit] }) => unseen > 0 && culprit && !culprit.doubtful && !isBounded(culprit),
  );
  const isLarge = beyond > heap.noise + 2 * estimate;
  const isInDoubt = unexplained.length > 0 || ((mayHideLeak || isLarge) && !isTakenByLeak);
  const mayBeWarmUp =
    !isSmallHeap(heap.sizes[0]) && !heap.isRegular && unexplained.every(({ total }) => total === heap);
  const restingGain = mayBeWarmUp ? heap.noise + counted.heap : undefined;
  return { unexplained, doubt: isInDoubt ? { restingGain } : undefined };
}

/** How much of a count's growth the leaks account for. A leak that keeps more than was seen may keep any of these. */
function explainedCount({ metric, steadyGain }: MeasuredTotal, accounts: readonly Account[]): number {
  const members = accounts.flatMap((account) => account.members);
  const seen =
    metric === "nodes"
      ? sumOf(accounts.map(({ counted }) => counted)).nodes
      : members.reduce(
          (sum, { resource, perCycle }) =>
            sum + (resource && resource.kind === RESOURCES_BY_METRIC[metric] ? perCycle : 0),
          0,
        );
  const keepsMore =
    accounts.some(({ unseen }) => unseen > 0) || members.some(({ role }) => role === "resource");
  if (metric === "nodes") share(accounts, "nodes", steadyGain - seen);
  return keepsMore && metric !== "workers" ? Math.max(seen, steadyGain) : seen;
}

/** Sets the leaks' estimates against the browser's totals, which correct them and show what they miss. */
export function balance(
  leaks: readonly Folded<Candidate>[],
  measured: readonly MeasuredTotal[],
  known: HeapGains,
): Accounts {
  const accounts = leaks.map(accountFor);
  const [heap, buffers] = (["heap", "buffers"] as const).map((name) =>
    measured.find(({ metric }) => metric === name),
  );
  const { unexplained, doubt } = heap
    ? balanceBytes(accounts, heap, buffers, known)
    : { unexplained: [], doubt: undefined };

  const counted = sumOf(accounts.map((account) => account.counted));
  const totals = measured.map((total) => {
    const { metric, sizes, steadyGain, noise } = total;
    const isBytes = metric === "heap" || metric === "buffers";
    const explained = isBytes ? counted[metric] : explainedCount(total, accounts);
    if (!isBytes && steadyGain - explained >= 1 && unexplained.length === 0)
      unexplained.push({ total, amount: steadyGain - explained });
    const isLeaking = explained > noise || unexplained.some((each) => each.total === total);
    // One large fall tilts the slope, though the leaks grew in every cycle.
    const slope = isLeaking ? Math.max(total.perCycle, Math.min(explained, total.mostGain)) : total.perCycle;
    const growing = (isLeaking && slope > noise) || (metric !== "heap" && steadyGain > noise);
    // Once the engine's warm-up is set aside, the steady gain is the truer figure.
    const perCycle = steadyGain > noise ? Math.min(slope, Math.max(steadyGain, explained)) : slope;
    const round = (amount: number): number =>
      (isBytes ? Math.round(amount) : Math.round(amount * 10) / 10) + 0;
    return {
      metric,
      sizes,
      perCycle: round(perCycle),
      growing,
      explained: round(Math.max(0, Math.min(explained, perCycle))),
    };
  });
  return { bytesPerCycle: accounts.map(({ own }) => bytesOf(own)), totals, unexplained, doubt };
}
