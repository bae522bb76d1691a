import { blameIn } from "../findings/ownership.ts";
import { code } from "../findings/wording.ts";
import { type Frame, shortPosition, type TraceResolver } from "../sources/positions.ts";

/** Finds the line that made a kept object, by reading the functions on the stack that added it. */

const MOST_FRAMES_READ = 4;

/** A pattern for the `new` of a class; null for a name that no script could have. */
function constructionOf(servedClass: string): string | null {
  if (!/^[\w$]+$/.test(servedClass)) return null;
  return `\\bnew\\s+(?:[\\w$]+\\.)*${servedClass.replaceAll("$", "\\$")}(?![\\w$.])`;
}

/** Whether the function of a frame answers with a new instance of a class. */
export async function returnsNew(
  frame: Frame,
  servedClass: string,
  resolver: TraceResolver,
): Promise<boolean> {
  const construction = constructionOf(servedClass);
  const served = await resolver.codeAt(frame);
  if (!construction || !served) return false;
  const text = served.text.slice(served.start, served.end);
  // A minifier ends a function with `return a(), b(), result}`.
  const returned = /(?:\breturn\s+|,)([\w$]+)\s*;?\s*\}$/.exec(text.slice(-200))?.[1]?.replaceAll("$", "\\$");
  return new RegExp(
    `(?:\\breturn\\s+${returned ? `|(?<![\\w$.])${returned}\\s*=\\s*` : ""})${construction}`,
  ).test(text);
}

async function constructionIn(
  frames: readonly Frame[],
  servedClass: string,
  resolver: TraceResolver,
): Promise<Frame | undefined> {
  const construction = constructionOf(servedClass);
  for (const frame of construction ? frames.slice(0, MOST_FRAMES_READ) : []) {
    const served = await resolver.codeAt(frame);
    if (!served) continue;
    const found = served.text.slice(served.start, served.end).matchAll(new RegExp(`${construction}`, "g"));
    const offsets = [...found].map(({ index }) => served.start + index);
    const offset = offsets.findLast((each) => each <= served.offset) ?? offsets[0];
    if (offset !== undefined) return served.frameAt(offset);
  }
  return undefined;
}

/** A function that both defines a plain object's method and adds the object is its factory. */
async function isFactory(adding: Frame, method: Frame, resolver: TraceResolver): Promise<boolean> {
  if (adding.url !== method.url) return false;
  const [factory, defined] = await Promise.all([resolver.codeAt(adding), resolver.codeAt(method)]);
  return !!factory && !!defined && factory.start < defined.offset && defined.offset < factory.end;
}

function madeBy({ functionName }: Frame, caller: Frame): string {
  return ` made${functionName ? ` by ${code(functionName)}` : ""} at ${shortPosition(caller)}`;
}

/** " made by `init` at chart.js:12". `servedClass` is null for a plain object, which has `method` of its own. */
export async function madePhrase(
  servedClass: string | null,
  method: Frame | null,
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<string> {
  const made = servedClass === null ? undefined : await constructionIn(frames, servedClass, resolver);
  if (made && !made.library) return ` made at ${shortPosition(made)}`;
  const blame = blameIn(frames);
  if (method?.library && blame?.called) return madeBy(blame.called, blame.frame);
  if (made) return ` made at ${shortPosition(made)}`;
  const [adding, caller] = frames;
  if (servedClass === null && method && adding && caller && (await isFactory(adding, method, resolver))) {
    return madeBy(adding, caller);
  }
  return blame ? ` added at ${shortPosition(blame.frame)}` : "";
}
