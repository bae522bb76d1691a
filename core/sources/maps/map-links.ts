const MARKER = "sourceMappingURL=";
const LINK = /^\/[/*][#@]\s*sourceMappingURL=(\S+?)\s*(?:\*\/\s*)?$/;
/** White space and comments. */
const NO_CODE = /^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/){0,200}/;
const MOST_MARKERS = 20;

/**
 * The address in a script's last `sourceMappingURL` comment. As ECMA-426 has it, no code may follow: bundles
 * carry their dependencies' old comments. Only the brace that webpack closes an evaluated module with may.
 */
export function findMapLink(script: string): string | null {
  let marker = script.length;
  for (let tried = 0; tried < MOST_MARKERS && marker > 0; tried++) {
    marker = script.lastIndexOf(MARKER, marker - 1);
    if (marker < 0) return null;
    const opening = /\/[/*][#@][^\S\r\n]*$/.exec(script.slice(Math.max(0, marker - 80), marker))?.[0];
    if (!opening) continue;
    const rest = script.slice(marker - opening.length);
    const end = opening.startsWith("//") ? rest.search(/[\r\n\u2028\u2029]|$/) : rest.indexOf("*/") + 2;
    const following = rest.slice(end);
    const code = following.replace(NO_CODE, "").trimEnd();
    if (code !== "" && !(code === "}" && following.includes("sourceURL="))) return null;
    const target = LINK.exec(rest.slice(0, end))?.[1];
    // With a quote at its end, it is the text of a string.
    if (target) return /["'`][);]*$/.test(target) ? null : target;
  }
  return null;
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

/**
 * A map's address; null unless it is on the web, or a file that a file links to. Where a script has a name in
 * place of an address, a relative link stays so, and counts from the page.
 */
export function resolveMapUrl(target: string, scriptUrl: string): string | null {
  const base = /^(?:https?|file):/.test(scriptUrl) ? scriptUrl : undefined;
  if (!URL.canParse(target, base)) return !base && /^\/?[\w.@-][^:\\]*$/.test(target) ? target : null;
  const { protocol, href } = new URL(target, base);
  const allowed = /^https?:$/.test(protocol) || (protocol === "file:" && scriptUrl.startsWith("file:"));
  return allowed ? href : null;
}
