import type { PageContext } from "../host.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import { type AuditResult, fateOf, growthOf, type Measurements } from "./measurements.ts";
import type { Survival } from "./protocol.ts";
import { NATIVE_SUBJECT, RemoteExperiment } from "./remote-experiment.ts";
import type { AuditSubject } from "./subject.ts";

export interface AuditProgress {
  stage: string;
  /** Of the whole audit, from 0 to 1. */
  fraction: number;
}

export interface AuditOptions {
  context: Pick<PageContext, "evaluate" | "collectGarbage">;
  client: ProbeClient;
  /** content/audit/audit.ts as a page script. */
  script: string;
  signal?: AbortSignal;
  onProgress?(progress: AuditProgress): void;
}

/** Reports how far a stage is, from 0 to 1. It throws once the audit is cancelled. */
type Stage = (progress: number) => void;

/** A collection that was under way spares what it had already marked, so only the second one counts. */
const COLLECTIONS_NEEDED = 2;
const COLLECTION_TRIES = 6;

function enterStage({ signal, onProgress }: AuditOptions, stage: string, from: number, to: number): Stage {
  const report: Stage = (progress) => {
    signal?.throwIfAborted();
    onProgress?.({ stage, fraction: from + (to - from) * progress });
  };
  report(0);
  return report;
}

/** Answers whether the probe saw the collections happen. */
async function collectFully({ context, client }: AuditOptions, stage: Stage): Promise<boolean> {
  const { gcEpoch: before } = await client.call("page", {});
  for (let tries = 0; tries < COLLECTION_TRIES; tries++) {
    await context.collectGarbage();
    const seen = (await client.call("page", {})).gcEpoch - before;
    if (seen >= COLLECTIONS_NEEDED) return true;
    stage(Math.max(seen / COLLECTIONS_NEEDED, tries / COLLECTION_TRIES));
  }
  return false;
}

async function measureSurvival(
  options: AuditOptions,
  subject: RemoteExperiment,
  native: RemoteExperiment,
): Promise<[subject: Survival, native: Survival] | [null, null]> {
  await subject.run("plant", enterStage(options, "Filling fresh instances", 0, 0.08));
  await native.run("plant", enterStage(options, "Filling fresh instances", 0.08, 0.1));
  if (!(await collectFully(options, enterStage(options, "Collecting garbage", 0.1, 0.3))))
    return [null, null];
  const survival = await subject.run("countSurvivors");
  const control = await native.run("countSurvivors");
  // What a native WeakMap did not free, no shim can be blamed for.
  return Object.values(control).every((tally) => fateOf(tally) === "freed")
    ? [survival, control]
    : [null, null];
}

async function measureLookups(
  options: AuditOptions,
  experiment: RemoteExperiment,
  from: number,
  to: number,
): Promise<Pick<Measurements, "lookups" | "growth">> {
  const split = from + (to - from) * 0.8;
  const lookups = await experiment.run("timeLookups", enterStage(options, "Timing lookups", from, split));
  const growth = growthOf(lookups);
  if (growth !== "linear") return { lookups, growth };
  const named = await experiment.run("timeNamedLookups", enterStage(options, "Timing lookups", split, to));
  return { lookups, growth: growthOf(named) === "constant" ? "by-name" : "linear" };
}

/** Only values that outlive both their key and their map can be left, as in a central cache. */
async function countLeftBehind(
  options: AuditOptions,
  subject: RemoteExperiment,
  survival: Survival | null,
): Promise<number> {
  const stage = enterStage(options, "Cleaning up", 0.9, 1);
  await subject.run("clean", () => stage(0));
  if (!survival || fateOf(survival.values) === "freed" || fateOf(survival.valuesWithMap) === "freed")
    return 0;
  if (!(await collectFully(options, stage))) return 0;
  return Object.values(await subject.run("countSurvivors"))
    .filter((tally) => fateOf(tally) !== "freed")
    .reduce((sum, { made, freed }) => sum + made - freed, 0);
}

async function compare(
  options: AuditOptions,
  subject: RemoteExperiment,
  native: RemoteExperiment,
): Promise<Omit<AuditResult, "label">> {
  const traits = await subject.run("readTraits");
  const nativeTraits = await native.run("readTraits");
  const [survival, nativeSurvival] = await measureSurvival(options, subject, native);
  const nativeLookups = await measureLookups(options, native, 0.3, 0.45);
  await native.run("clean", enterStage(options, "Timing lookups", 0.45, 0.45));
  const lookups = await measureLookups(options, subject, 0.45, 0.9);
  return {
    subject: { ...traits, survival, ...lookups },
    native: { ...nativeTraits, survival: nativeSurvival, ...nativeLookups },
    leftBehind: await countLeftBehind(options, subject, survival),
  };
}

/**
 * Runs one experiment on fresh instances of the subject and of the native WeakMap. It rejects with a
 * sentence for the user, or with the signal's reason; either way it has cleaned up first.
 */
export async function runAudit(subject: AuditSubject, options: AuditOptions): Promise<AuditResult> {
  const { context, client, script } = options;
  const opened: RemoteExperiment[] = [];
  const open = async (what: AuditSubject): Promise<RemoteExperiment> => {
    const experiment = await RemoteExperiment.open((source) => context.evaluate(source), script, what);
    opened.push(experiment);
    return experiment;
  };
  enterStage(options, "Starting", 0, 0);
  // This rejects if the document has changed, where a handle would name some other object.
  await client.call("page", {});
  try {
    return {
      label: subject.label,
      ...(await compare(options, await open(subject), await open(NATIVE_SUBJECT))),
    };
  } finally {
    // An experiment that cannot be reached closes itself after a while.
    for (const experiment of opened) await experiment.run("close").catch(() => null);
  }
}
