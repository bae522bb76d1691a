import { code, listPhrase } from "../findings/wording.ts";
import { reworded, type Stage } from "./draft.ts";
import type { Kept } from "./protocol.ts";
import { nameDefinition, nameVariable, type RetentionSources } from "./source-names.ts";

/** "removed `<button>` elements, and `Tooltip` objects". `except` is what the finding is about. */
async function keptPhrase(kept: Kept, except: string, sources: RetentionSources): Promise<string> {
  const [cargo, classes] = await Promise.all([
    kept.cargo && nameVariable(kept.cargo, sources),
    Promise.all(kept.classes.map((each) => nameDefinition(each, sources))),
  ]);
  const listed = (names: string[]): string =>
    listPhrase([...new Set(names)].filter((name) => name && name !== except).map(code));
  const tags = listed(kept.tags);
  const classNames = listed(classes.map(({ name }) => name));
  return [
    cargo && code(cargo.name),
    tags && `removed ${tags} elements`,
    classNames && `${classNames} objects`,
    kept.hasFrames && "whole frames",
  ]
    .filter(Boolean)
    .join(", and ");
}

export const tellKept: Stage = async (draft, { retention, sources }) => {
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

export const countKeptComponents: Stage = async (draft, { retention, sources }) => {
  const keptComponents = await sources.components.kept(retention.kept.components);
  return keptComponents.length > 0 ? reworded(draft, { details: { keptComponents } }) : draft;
};
