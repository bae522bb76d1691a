import { tellingName } from "../findings/describe.ts";
import { blameIn, isRenderer } from "../findings/ownership.ts";
import { capitalize, code, located } from "../findings/wording.ts";
import { shortPosition } from "../sources/positions.ts";
import { holderName, nameSteps } from "./chain.ts";
import {
  type Context,
  type Draft,
  hasHolder,
  orFrame,
  pacePhrase,
  renamed,
  reworded,
  type Stage,
} from "./draft.ts";
import type { Reading } from "./protocol.ts";
import { nameDefinition } from "./source-names.ts";

/** Words what a file of content/retainers/frameworks/ read in a framework's internals. */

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
  context: Context,
): Promise<Draft> {
  const { retention, sources, component } = context;
  const toHolder = await nameSteps(retention.steps, reading, sources, pile.holderSteps);
  const holder = holderName(toHolder) ?? "";
  const callbacks = await Promise.all(pile.callbacks.map((each) => nameDefinition(each, sources)));
  const callback = callbacks.find(({ frame }) => frame?.library === false)?.frame;
  const grown = orFrame(
    callback && pile.isAddedByCallback ? { ...draft.grown, frames: [] } : draft.grown,
    callback,
  );
  const blamed = blameIn(grown.frames)?.frame;
  const line = blamed && !isRenderer(blamed) ? ` at ${shortPosition(blamed)}` : "";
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
function readPlace(draft: Draft, { subject }: Reading, { steps, component }: Context): Draft {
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

export const readInternals: Stage = (draft, context) => {
  const { reading } = context.retention;
  if (reading?.pile) return readPile(draft, reading, reading.pile, context);
  return reading?.subject && hasHolder(draft, context) ? readPlace(draft, reading, context) : draft;
};
