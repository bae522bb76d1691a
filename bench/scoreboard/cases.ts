import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A real leak, and what a tool should say of it. */
export interface Case {
  name: string;
  /** How the culprit reads in either tool's words, where no position is given. */
  culprit: RegExp;
  /** The positions that lead to the fix, as `file:line`. Any one will do: where a holder is made or filled, or the page's call that fills it. */
  lines: string[];
  /** What really grows in the twin as well. */
  realGrowth?: RegExp;
}

/** The lines of an application's file that contain the text. */
function linesOf(file: string, text: string): string[] {
  const lines = readFileSync(join(import.meta.dirname, "apps", file), "utf8")
    .split("\n")
    .flatMap((line, index) => (line.includes(text) ? `${file}:${index + 1}` : []));
  if (lines.length === 0) throw new Error(`${file} has no line with ${text}.`);
  return lines;
}

export const CASES: Case[] = [
  { name: "alpine-nested", culprit: /x-row/, lines: ["cdn.js:1838", "cdn.js:1841", "alpine-nested.html:18"] },
  {
    name: "bootstrap-tooltip",
    culprit: /elementMap/,
    lines: ["data.js:12", "data.js:17", "bootstrap-tooltip.html:13"],
    realGrowth: /eventRegistry/,
  },
  { name: "es6-collections", culprit: /_keys/, lines: ["index.js:164", "es6-collections.html:16"] },
  { name: "jquery1-cache", culprit: /jQuery\.cache/, lines: ["jquery.js:3871", "jquery1-cache.html:14"] },
  { name: "jquery2-data", culprit: /Data\.cache/, lines: ["jquery.js:3583", "jquery2-data.html:14"] },
  {
    name: "stimulus-controller",
    culprit: /eventListenerMaps/,
    lines: ["stimulus.umd.js:67", "stimulus.umd.js:120"],
  },
  {
    name: "vue-deps",
    culprit: /depsMap/,
    lines: ["vue.global.js:949", "vue.global.js:953"],
    realGrowth: /`buffer`/,
  },
  {
    name: "weakmap-polyfill",
    culprit: /_WeakMap_/,
    lines: ["weakmap-polyfill.js:115", "weakmap-polyfill.html:14"],
  },

  { name: "bailout", culprit: /state hook/, lines: linesOf("bailout.leaky.jsx", "setPeak((known)") },
  {
    name: "callbacks",
    culprit: /toggleGrid|toggleLog/,
    lines: linesOf("callbacks.leaky.jsx", "= useCallback("),
  },
  { name: "dropzone", culprit: /object URL/, lines: linesOf("dropzone.leaky.jsx", "createObjectURL") },
  {
    name: "emotion",
    culprit: /style rule|CSSStyleRule/,
    lines: linesOf("emotion.leaky.jsx", "Bar({").concat(linesOf("emotion.leaky.jsx", "css=")),
  },
  { name: "lenis-raf", culprit: /onFrame/, lines: linesOf("lenis-raf.js", "requestAnimationFrame(") },
  { name: "lit-until", culprit: /[pP]romise/, lines: ["until.ts:92"], realGrowth: /[pP]romise/ },
  {
    name: "mermaid-error",
    culprit: /<body>|div#ddiagram/,
    lines: linesOf("mermaid-error.js", "mermaid.render("),
  },
  { name: "ng-tree", culprit: /CdkTreeNode/, lines: ["tree.ts:1404"] },
  { name: "pdfjs-worker", culprit: /\bWorker\b/, lines: linesOf("pdfjs-worker.js", "= getDocument(") },
  { name: "responsive", culprit: /MediaQueryList/, lines: linesOf("responsive.jsx", "= useMediaQuery(") },
  { name: "sonner", culprit: /toasts/, lines: ["index.mjs:137"] },

  { name: "aggrid", culprit: /exporters/, lines: linesOf("aggrid.js", "// LEAK") },
  { name: "monaco", culprit: /resize/, lines: linesOf("monaco.js", "// LEAK"), realGrowth: /_info/ },
  { name: "swagger", culprit: /viewed/, lines: linesOf("swagger.js", "// LEAK"), realGrowth: /cache/ },
];
