import { code, listPhrase } from "../findings/wording.ts";
import type { Kept } from "./protocol.ts";
import { nameDefinition, nameVariable, type RetentionSources } from "./source-names.ts";

/** "removed `<button>` elements, and `Tooltip` objects". `except` is what the finding is about. */
export async function keptPhrase(kept: Kept, except: string, sources: RetentionSources): Promise<string> {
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
  ]
    .filter(Boolean)
    .join(", and ");
}
