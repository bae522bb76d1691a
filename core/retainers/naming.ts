import { tellingName } from "../findings/describe.ts";
import { code } from "../findings/wording.ts";
import { holderName, isMangled } from "./chain.ts";
import { hasHolder, orFrame, renamed, reworded, type Stage } from "./draft.ts";
import { formerHolderNames } from "./former-names.ts";

/** A holder goes by the source at the line that made it, or else by the end of its path. */
export const nameHolder: Stage = (draft, context) => {
  const { words, created, grown } = draft;
  if (words.name !== null || !hasHolder(draft, context)) return draft;
  const byPath = holderName(context.steps);
  const names = [byPath, tellingName(grown), created.name, grown.name].filter((name) => name !== null);
  const name = tellingName(created) ?? names.find((each) => !isMangled(each)) ?? names[0];
  const former = formerHolderNames(context.retention.steps, created, grown);
  return renamed(
    draft,
    name ?? (context.gained?.name || words.fallbackName),
    former.length > 0 ? former : [words.fallbackName],
  );
};

/** Closures and instances go by their definition, and so does a resource that is named after its callback. */
export const nameGained: Stage = (draft, context) => {
  const { words, created } = draft;
  const { gained, retention } = context;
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
  if (hasHolder(draft, context)) return { ...spelled, created: orFrame(created, gained.frame) };
  if ((words.name ?? words.fallbackName).replace(/^(?:bound )+/, "") !== (served || "(anonymous)"))
    return spelled;
  // A closure's sample is its minified text, and the excerpt has its source.
  const samples = retention.gainsCallbacks && gained.frame?.original ? [] : spelled.words.samples;
  const named = renamed(spelled, gained.name || words.fallbackName, [words.fallbackName]);
  return { ...reworded(named, { samples }), created: orFrame(created, gained.frame) };
};
