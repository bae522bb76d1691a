import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { siteUrl } from "../open.ts";

/** A file may carry a query: `page.html?v=1`. */
export function pageUrl(target: string): string {
  if (/^(?:https?|file):\/\//i.test(target)) return target;
  const [path = target] = target.split(/[?#]/, 1);
  for (const file of [target, path]) {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory())
      throw new Error(`Cannot open ${target}: it is a folder. Name an HTML file or a URL.`);
    if (stats) return pathToFileURL(resolve(file)).href + target.slice(file.length);
  }
  const looksLikeFile =
    /^[./\\~]|^[a-z]:\\/i.test(path) ||
    (/\.html?$/i.test(path) && !/^[^/]*[.:][^/]*\/|^localhost\//.test(path));
  if (looksLikeFile) throw new Error(`Cannot open ${target}: no such file.`);
  return siteUrl(target);
}
