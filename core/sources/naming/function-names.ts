import type { ServedFile } from "../served-file.ts";
import { type Definition, definitionStartingAt, definitionsAround } from "../syntax/definitions.ts";
import { destinationName } from "./created-name.ts";
import { mayBeMangled, offsetInOriginal, sourceIdentifier } from "./identifiers.ts";

const NAMED =
  /^(?:export\s+)?(?:default\s+)?(?:abstract\s+|async\s+)?(?:function\b\s*\*?|class\b)\s*(?!extends\b|implements\b)([\p{ID_Continue}$]+)/u;
const ANONYMOUS = /^(?:async\b|function\b|class\b|[(<]|[\w$]+\s*=>)/;

/** A minifier drops the name of a function that is used once, so only the original has it. */
function nameInOriginal(file: ServedFile, { start }: Definition): string | null {
  const origin = file.originAt(start);
  const offset = origin?.exact ? offsetInOriginal(origin) : null;
  if (!origin?.source || offset === null) return null;
  const head = origin.source.text.slice(offset, offset + 120);
  const declared = NAMED.exec(head)?.[1];
  if (declared || !ANONYMOUS.test(head)) return declared ?? null;
  return destinationName(origin.source.text, offset)?.identifier ?? null;
}

function nameAsServed(file: ServedFile, { kind, name, start }: Definition): string | null {
  const own = name && sourceIdentifier(file, name.text, name.start);
  if (own && kind !== "class") return own;
  // In `var Store = class _Store {…}`, the inner name is the bundler's.
  const outer = destinationName(file.source.text, start);
  const outerName = outer && sourceIdentifier(file, outer.identifier, outer.offset);
  // In `{ component: class t {…} }`, a minifier has moved the class to where it is used.
  const isMoved = own && own !== name?.text && outerName === outer?.identifier;
  return (isMoved ? own : outerName) ?? own ?? null;
}

function nameOf(file: ServedFile, definition: Definition): string | null {
  return (
    (definition.kind === "method" ? null : nameInOriginal(file, definition)) ?? nameAsServed(file, definition)
  );
}

/** The source's name for the function or class that V8 places at an offset. */
export function definedName(file: ServedFile, offset: number): string | null {
  const outline = file.outlineAt(offset);
  const definition = outline && definitionStartingAt(outline, offset);
  if (!outline || !definition) return null;
  const [owner] = definition.name?.text === "constructor" ? definitionsAround(outline, offset) : [];
  return nameOf(file, owner?.kind === "class" ? owner : definition);
}

/** The source's name for the innermost function or class around an offset that has one. */
export function enclosingName(file: ServedFile, offset: number): string | null {
  const outline = file.outlineAt(offset);
  for (const definition of outline ? definitionsAround(outline, offset) : []) {
    const name = nameOf(file, definition);
    if (name && name !== "constructor") return name;
  }
  return null;
}

/** `new t` as `new Tooltip`: the printed name of the function that runs at an offset, as its source has it. */
export function runningName(file: ServedFile, offset: number, printed: string): string {
  // V8 may begin with the name of the function around it: `t.window.step`.
  const parts = /^(new )?(?:[\w$]{1,3}\.(?=.*\.))?(?:([\w$]+)\.)?([\w$#]*)$/.exec(printed);
  if (!parts) return printed;
  const [, isNew = "", receiver, own = ""] = parts;
  const isRenamed = (name: string): boolean => mayBeMangled(name) || /^_|\d$|^default$/.test(name);
  if (!isRenamed(own) && !(receiver && isRenamed(receiver))) {
    return `${isNew}${receiver ? `${receiver}.` : ""}${own}`;
  }
  const outline = file.outlineAt(offset);
  if (!outline) return printed;
  const [inner, outer] = definitionsAround(outline, offset);
  const owner = inner?.kind === "method" && outer?.kind === "class" ? outer : undefined;
  if (isNew) {
    // A class without a constructor runs at its keyword.
    const starting = definitionStartingAt(outline, offset);
    const made = starting?.kind === "class" ? starting : (owner ?? inner);
    return `new ${(made && nameOf(file, made)) ?? own}`;
  }
  if (!inner || inner.kind === "class") return printed;
  if (own === "") return nameInOriginal(file, inner) ?? "";
  const name = (isRenamed(own) ? nameOf(file, inner) : null) ?? own;
  if (name === "default") return "";
  if (!receiver) return name;
  const className = isRenamed(receiver) ? owner && nameOf(file, owner) : receiver;
  return className ? `${className}.${name}` : name;
}
