/** A script's link to its source map, and where in its file the script begins and ends. */
export interface MapLink {
  target: string;
  start: number;
  end: number;
}

const MARKER = "sourceMappingURL=";
const MAX_INLINE_SCRIPTS = 50;

/** The last link counts, and only if no code follows it: bundles carry their dependencies' old ones. */
function lastTarget(script: string): string | null {
  const marker = script.lastIndexOf(MARKER);
  if (marker < 0 || !/\/[/*][#@] ?$/.test(script.slice(Math.max(0, marker - 4), marker))) return null;
  const rest = script.slice(marker + MARKER.length);
  const length = rest.search(/\s|\*\/|$/);
  const following = rest.slice(length).split("\n", 20);
  const isLast = following.every((line) => /^(?:$|\/[/*]|\*\/)/.test(line.trim()));
  return length > 0 && isLast ? rest.slice(0, length) : null;
}

function inlineScriptLinks(html: string): MapLink[] {
  const links: MapLink[] = [];
  const opening = /<script(?:\s[^<>]{0,2000})?>/gi;
  const closing = /<\/script/gi;
  while (links.length < MAX_INLINE_SCRIPTS && opening.test(html)) {
    const start = opening.lastIndex;
    closing.lastIndex = start;
    const end = closing.exec(html)?.index ?? html.length;
    const target = lastTarget(html.slice(start, end));
    if (target) links.push({ target, start, end });
    opening.lastIndex = end;
  }
  return links;
}

export function isDocument(text: string): boolean {
  return /^\s*</.test(text);
}

/** A script has at most one link; a document has one for each inline script that was compiled. */
export function findMapLinks(text: string): MapLink[] {
  if (isDocument(text)) return inlineScriptLinks(text);
  const target = lastTarget(text);
  return target ? [{ target, start: 0, end: text.length }] : [];
}

/** The text of a data URL; null if it is malformed. */
export function decodeDataUrl(url: string): string | null {
  const comma = url.indexOf(",");
  if (comma < 0) return null;
  try {
    const body = decodeURIComponent(url.slice(comma + 1));
    if (!url.slice(0, comma).endsWith(";base64")) return body;
    const binary = atob(body);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return new TextDecoder().decode(bytes);
  } catch {
    return null;
  }
}

/** A map's address; null unless it is on the web, or a file that a file links to. */
export function resolveMapUrl(target: string, scriptUrl: string): string | null {
  if (!URL.canParse(target, scriptUrl)) return null;
  const { protocol, href } = new URL(target, scriptUrl);
  const allowed = /^https?:$/.test(protocol) || (protocol === "file:" && scriptUrl.startsWith("file:"));
  return allowed ? href : null;
}
