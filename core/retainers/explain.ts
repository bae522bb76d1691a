import type { Words } from "../findings/describe.ts";
import { blameIn } from "../findings/ownership.ts";
import { capitalize, code, formatCount, located } from "../findings/wording.ts";
import { isLibrary } from "../sources/libraries.ts";
import { type Frame, type Position, shortPosition, type Trace } from "../sources/positions.ts";
import {
  abridge,
  asRetainer,
  holderName,
  isMangled,
  type NamedStep,
  nameSteps,
  pathText,
  variableStep,
} from "./chain.ts";
import { inSourceOrder, wordClosureChain } from "./closure-chain.ts";
import { formerHolderNames } from "./former-names.ts";
import { keptPhrase } from "./kept.ts";
import type { Reading, Retention } from "./protocol.ts";
import { type NamedDefinition, nameDefinition, nameVariable, type RetentionSources } from "./source-names.ts";
import { teardownSentence } from "./teardown.ts";

export type { RetentionSources };

/** A finding before it is put into sentences. */
export interface Draft {
  words: Words;
  created: Trace;
  grown: Trace;
  sizes: number[];
  perCycle: number;
  /** How the holder is reached, on one line. */
  path: string | null;
}

/** What every stage of an explanation works from. */
interface Facts {
  retention: Retention;
  sources: RetentionSources;
  steps: NamedStep[];
  component: NamedStep | undefined;
  gained: NamedDefinition | null;
}

type Stage = (draft: Draft, facts: Facts) => Draft | Promise<Draft>;

function reworded(draft: Draft, words: Partial<Words>): Draft {
  const details = { ...draft.words.details, ...words.details };
  return { ...draft, words: { ...draft.words, ...words, details } };
}

function renamed(draft: Draft, name: string, former: readonly string[] = []): Draft {
  const { name: before, details } = draft.words;
  const names = new Set([...(details?.formerNames ?? []), ...former, before ?? name]);
  names.delete(name);
  return reworded(draft, { name, details: { formerNames: names.size > 0 ? [...names] : undefined } });
}

function orFrame(trace: Trace, frame: Frame | null | undefined): Trace {
  return trace.frames.length > 0 || !frame ? trace : { ...trace, frames: [frame] };
}

function frameAt(position: Position, functionName: string): Frame {
  return { ...position, functionName, library: position.package !== undefined || isLibrary(position) };
}

function tellingName({ name, temporary, field }: Trace): string | null {
  return temporary ? (field ?? null) : name;
}

function pacePhrase({ perCycle, sizes }: Draft): string {
  return `${formatCount(perCycle)} more each cycle, and ${formatCount(sizes.at(-1) ?? 0)} in all`;
}

function hasHolder({ words }: Draft, { retention }: Facts): boolean {
  return !retention.multiplies || words.kind === "growing-list";
}

/** A holder goes by the source at the line that made it, or else by the end of its path. */
const nameHolder: Stage = (draft, facts) => {
  const { words, created, grown } = draft;
  if (words.name !== null || !hasHolder(draft, facts)) return draft;
  const byPath = holderName(facts.steps);
  const names = [tellingName(created), byPath, tellingName(grown), created.name, grown.name].filter(
    (name) => name !== null,
  );
  const name =
    names.find((each) => each === names[0] && each !== byPath) ??
    names.find((each) => !isMangled(each)) ??
    names[0];
  const former = formerHolderNames(facts.retention.steps, created, grown);
  return renamed(
    draft,
    name ?? (facts.gained?.name || words.fallbackName),
    former.length > 0 ? former : [words.fallbackName],
  );
};

/** Closures and instances go by their definition, and so does a resource that is named after its callback. */
const nameGained: Stage = (draft, facts) => {
  const { words, created } = draft;
  const { gained, retention } = facts;
  if (!gained || !retention.gained) return draft;
  const served = retention.gained.name;
  const inSample = (sample: string): string =>
    sample.replace(/(?<=^|→ |ƒ )[\w$]+(?= \{|\(\)$)/g, (name) => (name === served ? gained.name : name));
  const evidence = served ? words.evidence.replaceAll(code(served), () => code(gained.name)) : words.evidence;
  const spelled = reworded(draft, {
    evidence,
    samples: words.samples.filter((sample) => sample !== "ƒ ()").map(inSample),
  });
  if (!retention.multiplies || retention.reading?.pile) return spelled;
  if (hasHolder(draft, facts)) return { ...spelled, created: orFrame(created, gained.frame) };
  if ((words.name ?? words.fallbackName).replace(/^(?:bound )+/, "") !== (served || "(anonymous)"))
    return spelled;
  // A closure's sample is its minified text, and the excerpt has its source.
  const samples = retention.gainsCallbacks && gained.frame?.original ? [] : spelled.words.samples;
  const named = renamed(spelled, gained.name || words.fallbackName, [words.fallbackName]);
  return { ...reworded(named, { samples }), created: orFrame(created, gained.frame) };
};

/** Fills in a reading's sentence. Its text is the page's, and the names in it too, so each is replaced once. */
function fill(
  template: string,
  parts: Partial<Record<"holder" | "component" | "line" | "made", string>>,
): string {
  return template.replace(
    /\{(holder|component|line|made)\}/g,
    (_, part: keyof typeof parts) => parts[part] ?? "",
  );
}

async function readPile(
  draft: Draft,
  reading: Reading,
  pile: NonNullable<Reading["pile"]>,
  facts: Facts,
): Promise<Draft> {
  const { retention, sources, component } = facts;
  const toHolder = await nameSteps(retention.steps, reading, sources, pile.holderSteps);
  const holder = holderName(toHolder) ?? "";
  const callbacks = await Promise.all(pile.callbacks.map((each) => nameDefinition(each, sources)));
  const callback = callbacks.find(({ frame }) => frame?.library === false)?.frame;
  const grown = orFrame(
    callback && pile.isAddedByCallback ? { ...draft.grown, frames: [] } : draft.grown,
    callback,
  );
  const blamed = blameIn(grown.frames)?.frame;
  const line = blamed ? ` at ${shortPosition(blamed)}` : "";
  const name = fill(reading.subject, { holder, component: component?.label ?? "", line }).replaceAll("`", "");
  const parts = {
    holder: code(holder),
    component: located(component?.label ?? "", component?.position),
    line,
    made: line && ` made${line}`,
  };
  const worded = reworded(renamed(draft, name, [draft.words.name ?? draft.words.fallbackName]), {
    opening: capitalize(fill(reading.subject, parts)),
    evidence: `pile up: ${pacePhrase(draft)}`,
    remedy: fill(pile.remedy, parts),
    samples: [],
  });
  return { ...worded, grown, created: orFrame(draft.created, component?.frame) };
}

/** "`items` in a ref of `List`" */
function readPlace(draft: Draft, { subject }: Reading, { steps, component }: Facts): Draft {
  const inside = steps.slice(
    steps.findLastIndex(({ type }) => type === "component" || type === "internals") + 1,
  );
  const field = inside.some(({ type }) => type !== "entry") ? holderName(inside) : null;
  const own = tellingName(draft.created) ?? field ?? "";
  const label = component?.label ?? "";
  const place = fill(subject, { component: located(label, component?.position) });
  const name = own || fill(subject, { component: label });
  const opening = own ? `${located(own, draft.created.frames[0])}, in ${place},` : capitalize(place);
  return reworded(renamed(draft, name), { opening });
}

const readInternals: Stage = (draft, facts) => {
  const { reading } = facts.retention;
  if (reading?.pile) return readPile(draft, reading, reading.pile, facts);
  return reading?.subject && hasHolder(draft, facts) ? readPlace(draft, reading, facts) : draft;
};

const readClosureChain: Stage = async (draft, { retention, sources, component }) => {
  if (retention.closureChain.length === 0) return draft;
  const [links, cargo] = await Promise.all([
    Promise.all(retention.closureChain.map((link) => nameVariable(link, sources))),
    retention.kept.cargo && nameVariable(retention.kept.cargo, sources),
  ]);
  const { name, fallbackName, details } = draft.words;
  const closure = located(name ?? fallbackName, draft.created.frames[0]);
  const { evidence, ...words } = wordClosureChain({ links, cargo, component: component?.label }, closure);
  // The closures of one chain grow alike, and go by one name so that they are one finding.
  const first = links.length > 1 ? inSourceOrder(links)[0] : undefined;
  const created = first?.position
    ? { ...draft.created, frames: [frameAt(first.position, first.name)] }
    : draft.created;
  const named = first ? { ...renamed(draft, first.name), created } : draft;
  const further = [...links, cargo ?? []].flat().map((variable) => asRetainer(variableStep(variable)));
  return reworded(named, {
    ...words,
    evidence: `${evidence}: ${pacePhrase(draft)}`,
    details: { retainers: [...(details?.retainers ?? []), ...further] },
  });
};

const tellKept: Stage = async (draft, { retention, sources }) => {
  const { kept, closureChain, reading } = retention;
  const { name, fallbackName, evidence } = draft.words;
  const phrase = await keptPhrase(
    closureChain.length > 0 ? { ...kept, cargo: null } : kept,
    name ?? fallbackName,
    sources,
  );
  const keeper = kept.weakly
    ? "Something else keeps"
    : reading?.pile || closureChain.length > 1
      ? "They keep"
      : "It keeps";
  return phrase ? reworded(draft, { evidence: `${evidence}. ${keeper} ${phrase} alive` }) : draft;
};

/** Advice needs evidence: a teardown that was never called, or callbacks in a list. */
const advise: Stage = async (draft, { retention, sources, gained }) => {
  const { teardowns, reading, multiplies, gainsCallbacks, kept } = retention;
  if (reading?.pile?.remedy || kept.weakly) return draft;
  const { evidence, remedy } = draft.words;
  const { frames } = draft.grown;
  const sentence = await teardownSentence(teardowns, frames, sources);
  const callbacks =
    gainsCallbacks && !multiplies && gained
      ? `Each entry is a callback, ${located(gained.name || "(anonymous)", gained.frame)}. Unsubscribe it on teardown.`
      : "";
  const general = remedy || callbacks;
  if (!sentence) return reworded(draft, { remedy: general });
  if (teardowns[0]?.called) return reworded(draft, { evidence: `${evidence}. ${sentence}`, remedy: general });
  // What a library acquired is not the user's to release.
  const isUsers = general && frames[0]?.library === false;
  return reworded(draft, { remedy: isUsers ? `${sentence} ${general}` : sentence });
};

/** Where no stack was seen, the nearest step of the path that has a position stands in. */
const place: Stage = (draft, { steps, gained }) => {
  if (draft.grown.frames.length > 0) return draft;
  const step = steps.findLast(({ position }) => position);
  const frame = step?.position && frameAt(step.position, "");
  return { ...draft, created: orFrame(draft.created, frame ?? gained?.frame) };
};

const countKeptComponents: Stage = async (draft, { retention, sources }) => {
  const keptComponents = await sources.components.kept(retention.kept.components);
  return keptComponents.length > 0 ? reworded(draft, { details: { keptComponents } }) : draft;
};

const STAGES = [
  nameHolder,
  nameGained,
  readInternals,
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
