import { indexInText } from "../base/intrinsics.ts";
import { List, probe } from "./probe-toolkit.ts";
import { sourceOf } from "./reflection.ts";

declare const thisScript: object;

/** A shorter function may well be in the page's code too. */
const SHORTEST_TELLING_SOURCE = 50;

/** The functions around the probe, its reader and this scan. */
export const ownScripts = new List<object>();
ownScripts.push(probe.script, probe.readerScript() ?? thisScript, thisScript);

const ownSources = ownScripts.map(sourceOf);

export function isOwnSource(source: string): boolean {
  return source.length >= SHORTEST_TELLING_SOURCE && ownSources.some((own) => indexInText(own, source) >= 0);
}

/** Spares the debugger most of Keyhole's own closures, which outnumber a small page's. It tells the rest by script. */
export function readsAsOurs(value: object): boolean {
  return typeof value === "function" && !probe.isProxy(value) && isOwnSource(sourceOf(value));
}
