import { type Blame, blameIn } from "../findings/ownership.ts";
import { code, located } from "../findings/wording.ts";
import { type Frame, shortPosition } from "../sources/positions.ts";
import type { Teardown } from "./protocol.ts";
import { nameDefinition, type RetentionSources } from "./source-names.ts";

const MOST_FRAMES_READ = 4;

/** The `new` of a class in one of the functions that added the object. */
async function constructionIn(
  frames: readonly Frame[],
  servedName: string,
  { resolver }: RetentionSources,
): Promise<Frame | undefined> {
  if (!/^[\w$]+$/.test(servedName)) return undefined;
  const construction = new RegExp(
    `\\bnew\\s+(?:[\\w$]+\\.)*${servedName.replaceAll("$", "\\$")}(?![\\w$.])`,
    "g",
  );
  for (const frame of frames.slice(0, MOST_FRAMES_READ)) {
    const served = await resolver.codeAt(frame);
    if (!served) continue;
    const offsets = [...served.text.slice(served.start, served.end).matchAll(construction)].map(
      ({ index }) => served.start + index,
    );
    const offset = offsets.findLast((each) => each <= served.offset) ?? offsets[0];
    if (offset !== undefined) return served.frameAt(offset);
  }
  return undefined;
}

/** The call of the function that both defines a plain object's method and adds the object. */
async function factoryCall(
  method: Frame,
  [adding, caller]: readonly Frame[],
  { resolver }: RetentionSources,
): Promise<Blame | null> {
  if (!adding || !caller || adding.url !== method.url) return null;
  const [factory, defined] = await Promise.all([resolver.codeAt(adding), resolver.codeAt(method)]);
  const isInside = factory && defined && factory.start < defined.offset && defined.offset < factory.end;
  return isInside ? { frame: caller, called: adding } : null;
}

/** " made by `init` at chart.js:12", where the stack that added the object shows that. */
async function madePhrase(
  teardown: Teardown,
  method: Frame | null,
  frames: readonly Frame[],
  sources: RetentionSources,
): Promise<string> {
  const made = teardown.class && (await constructionIn(frames, teardown.class.name, sources));
  if (made && !made.library) return ` made at ${shortPosition(made)}`;
  const blame = blameIn(frames);
  const isFromLibrary = method?.library && blame?.called;
  const making = isFromLibrary
    ? blame
    : method && !teardown.class
      ? await factoryCall(method, frames, sources)
      : null;
  if (!making?.called) {
    if (made) return ` made at ${shortPosition(made)}`;
    return blame ? ` added at ${shortPosition(blame.frame)}` : "";
  }
  const { frame, called } = making;
  return ` made${called.functionName ? ` by ${code(called.functionName)}` : ""} at ${shortPosition(frame)}`;
}

/** The remedy where a teardown was never called, or else what is known: that calling it is not enough. */
export async function teardownSentence(
  teardown: Teardown,
  frames: readonly Frame[],
  sources: RetentionSources,
): Promise<string> {
  const [method, made] = await Promise.all([
    nameDefinition(teardown.definition, sources),
    teardown.class && nameDefinition(teardown.class, sources),
  ]);
  const call = located(`${teardown.method}()`, method.frame);
  const objects = made?.name ? `${code(made.name)} objects` : "objects";
  if (teardown.called) return `${call} was called on the ${objects}, and that did not free them`;
  const where = await madePhrase(teardown, method.frame, frames, sources);
  return `${call} was never called on the ${objects}${where}. Call it when they are done with.`;
}
