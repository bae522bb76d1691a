import { placeByCallback } from "./callback-line.ts";
import { abridge, asRetainer, nameSteps, pathText } from "./chain.ts";
import { readClosureChain } from "./closure-chain.ts";
import { type Draft, frameAt, orFrame, reworded, type Stage } from "./draft.ts";
import { addFormerClosureNames } from "./former-names.ts";
import { countKeptComponents, tellKept } from "./kept.ts";
import { nameGained, nameHolder } from "./naming.ts";
import type { Retention } from "./protocol.ts";
import { readInternals } from "./readings.ts";
import { advise } from "./remedies.ts";
import { nameDefinition, type RetentionSources } from "./source-names.ts";

export type { Draft };

/** Where no stack was seen, the nearest step of the path that has a position stands in. */
const place: Stage = (draft, { steps, gained }) => {
  if (draft.grown.frames.length > 0) return draft;
  const step = steps.findLast(({ position }) => position);
  const frame = step?.position && frameAt(step.position, "");
  return { ...draft, created: orFrame(draft.created, frame ?? gained?.frame) };
};

const STAGES = [
  nameHolder,
  nameGained,
  addFormerClosureNames,
  readInternals,
  placeByCallback,
  readClosureChain,
  tellKept,
  advise,
  place,
  countKeptComponents,
];

/** Gives a draft its name, its chain of retainers, what it keeps, and a remedy where there is evidence for one. */
export async function explainRetention<Explained extends Draft>(
  draft: Explained,
  retention: Retention,
  sources: RetentionSources,
): Promise<Explained> {
  const [steps, gained] = await Promise.all([
    nameSteps(retention.steps, retention.reading, sources),
    retention.gained && nameDefinition(retention.gained, sources),
  ]);
  const component = steps.findLast(({ type }) => type === "component");
  const shown = abridge(steps);
  let explained = reworded(
    { ...draft, path: pathText(shown) ?? draft.path },
    { details: shown.length > 0 ? { retainers: shown.map(asRetainer) } : {} },
  );
  for (const stage of STAGES)
    explained = await stage(explained, { retention, sources, steps, component, gained });
  return { ...draft, ...explained };
}
