import type { ServedFile } from "../served-file.ts";
import { definitionsAround } from "../syntax/definitions.ts";
import { declarationOf } from "../syntax/scopes.ts";
import { mayBeMangled, sourceIdentifier } from "./identifiers.ts";
import type { SourceName } from "./references.ts";

const TELLS_NOTHING =
  /^(?:[\w$]{1,2}|_\w+\d|map|set|arr|array|obj|list|tmp|temp|res|result|copy|next|_ref|_this)$/;
const PATH = String.raw`(?<path>(?<![\w$.#])[\w$]+(?:\??\.#?[\w$]+){1,6})`;
/** How far from its declaration a local variable's uses are read. */
const REACH = 4_000;

export interface Temporary {
  temporary: true;
  field?: string;
}

/** Ways in which a variable and a field come to be one collection, the surest first. */
function aliasPatterns(variable: string): RegExp[] {
  const name = String.raw`(?<variable>(?<![\w$.#])${variable.replaceAll("$", "\\$")}(?![\w$]))`;
  const ends = String.raw`(?=[ \t]*(?:[,;)}\r\n]|$))`;
  return [
    String.raw`${PATH}\s*(?:\?\?|\|\|)?=\s*${name}${ends}`,
    String.raw`${PATH}\s*(?:\?\?|\|\|)?=\s*${name}\s*=(?![=>])`,
    String.raw`${name}\s*=\s*${PATH}(?=[ \t]*(?:[,;)}\r\n]|\?\?|\|\||=(?!=)))`,
    String.raw`[{,]\s*(?<path>[\w$]+)\s*:\s*${name}(?=\s*[,}])`,
  ].map((pattern) => new RegExp(pattern, "dg"));
}

/** `this._snapshot.elements` as `_snapshot.elements`. A root that tells nothing is left out. */
function spellField(file: ServedFile, path: string, offset: number): string | null {
  const parts = Array.from(path.matchAll(/#?[\w$]+/g), ({ 0: part, index }) =>
    index === 0 || part.startsWith("#") ? sourceIdentifier(file, part, offset + index) : part,
  );
  const [root = ""] = parts;
  if (parts.length > 1 && (root === "this" || mayBeMangled(root) || TELLS_NOTHING.test(root))) parts.shift();
  if (/^(?:current|value)$/.test(parts.at(-1) ?? "")) parts.pop();
  const field = parts.slice(-2).join(".");
  return field === "" || TELLS_NOTHING.test(field) ? null : field;
}

/** Null unless the name is a local variable that tells nothing. `served` is that variable as the script has it. */
export function asTemporary(file: ServedFile, name: string, served: SourceName): Temporary | null {
  const { text } = file.source;
  const { identifier, offset } = served;
  const isVariable = /^[\w$]+$/.test(identifier) && text[offset - 1] !== "." && !served.within;
  const outline = isVariable && TELLS_NOTHING.test(name) ? file.outlineAt(offset) : null;
  const declared = outline && declarationOf(outline, identifier, offset);
  if (!outline || declared === null) return null;
  const [owner] = definitionsAround(outline, declared);
  if (!owner) return null;
  const start = Math.max(owner.start, declared - 200);
  const code = text.slice(start, Math.min(owner.end, declared + REACH));
  for (const pattern of aliasPatterns(identifier)) {
    for (const { groups, indices } of code.matchAll(pattern)) {
      const at = (group: string): number => start + (indices?.groups?.[group]?.[0] ?? 0);
      if (declarationOf(outline, identifier, at("variable")) !== declared) continue;
      const field = spellField(file, groups?.path ?? "", at("path"));
      if (field) return { temporary: true, field };
    }
  }
  return { temporary: true };
}
