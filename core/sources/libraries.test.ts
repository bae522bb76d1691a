import { expect, test } from "vitest";
import { isLibrary } from "./libraries.ts";

const at = (url, original?) => ({
  url,
  line: 1,
  column: 1,
  original: original && { url: original, line: 1, column: 1 },
});

test.each([
  ["https://site.test/node_modules/vue/dist/vue.js", undefined, true],
  ["https://site.test/assets/vendor-3f2a.js", undefined, true],
  ["https://site.test/js/chunk-vendors.1a.js", undefined, true],
  ["https://site.test/js/jquery.min.js?v=3", undefined, true],
  ["https://site.test/js/slider-1.8.1.min.js", undefined, true],
  ["https://cdn.jsdelivr.net/npm/thing/a.js", "webpack://thing/src/a.js", true],
  ["https://site.test/app.js", "webpack://app/./node_modules/lit/a.js", true],
  ["https://site.test/app.js", "webpack://app/webpack/bootstrap", true],
  ["https://site.test/app.min.js?from=/node_modules/", undefined, false],
  ["https://site.test/bootstrap-tooltip.html", undefined, false],
  ["https://cdn.site.test/app.js", undefined, false],
  ["https://site.test/vendor-3f2a.js", "https://site.test/src/vendor-list.ts", false],
])("%s from %s: %s", (url, original, library) => expect(isLibrary(at(url, original))).toBe(library));
