import { expect, test } from "vitest";
import { dependencyAt, unaliasedPackageOf } from "./libraries.ts";
import { ChainedSources } from "./maps/chained-sources.ts";

const SITE = "https://site.test";
const place = (url) => ({ url: url.replace(/^\//, `${SITE}/`), line: 1, column: 1 });
const whose = (dependency) => (dependency ? (dependency.package ?? "a library") : "own");

test.each([
  ["/node_modules/vue/dist/vue.js", null, "vue"],
  ["/app.js", "/node_modules/.pnpm/@vue+shared@3.5.0/node_modules/@vue/shared/a.js", "@vue/shared"],
  ["/app.js", "/.yarn/cache/lit-npm-3.3.3-ab.zip/node_modules/lit/a.js", "lit"],
  ["/app.js", "/node_modules/antd/node_modules/dayjs/a.js", "dayjs"],
  ["/node_modules/.vite/deps/react-dom_client.js?v=1", null, "react-dom"],
  ["/node_modules/.vite/deps/@ant-design_icons.js?v=1", null, "@ant-design/icons"],
  ["/node_modules/.vite/deps/chunk-AB12.js", null, "a library"],
  ["/node_modules/.vite/deps/antd.js", "/node_modules/rc-util/es/a.js", "rc-util"],
  ["/app.js", "/node_modules/next/dist/compiled/react-dom/cjs/a.js", "react-dom"],
  ["/@vite/client", null, "vite"],
  ["webpack-internal:///(app-pages-browser)/./node_modules/next/dist/a.js", null, "next"],
  ["https://cdn.jsdelivr.net/npm/thing@2/a.js", "webpack://x/src/a.js", "thing"],
  ["https://unpkg.com/@scope/thing@2.0.1/a.js", null, "@scope/thing"],
  ["https://esm.sh/v135/preact@10/es2022/preact.mjs", null, "preact"],
  ["https://cdnjs.cloudflare.com/ajax/libs/d3/7.0.0/d3.js", null, "d3"],
  ["https://code.jquery.com/jquery-3.7.1.min.js", null, "jquery"],
  ["/assets/vendor-3f2a.js", null, "a library"],
  ["/js/chunk-vendors.1a.js", null, "a library"],
  ["/js/jquery.min.js?v=3", null, "jquery"],
  ["/js/slider-1.8.1.min.js", null, "slider"],
  ["/app.js", "webpack://app/./node_modules/lit/a.js", "lit"],
  ["/app.js", "webpack://app/webpack/bootstrap", "webpack"],
  ["/app.js", "turbopack:///[turbopack]/shared/runtime/hmr-runtime.ts", "turbopack"],
  ["/app.js", "turbopack:///[project]/app/page.jsx", "own"],
  ["/app.min.js?from=/node_modules/", null, "own"],
  ["/bootstrap-tooltip.html", null, "own"],
  ["https://cdn.site.test/app.js", null, "own"],
  ["/vendor-3f2a.js", "/src/vendor-list.ts", "own"],
])("%s from %s: %s", (url, original, expected) => {
  expect(whose(dependencyAt({ ...place(url), original: original && place(original) }, null, ""))).toBe(
    expected,
  );
});

const UMD = '(function(a,b){typeof define=="function"&&define.amd?define(b):a.grid=b()})';

test.each([
  ["/data-grid.bundle.min.js", UMD, "data-grid"],
  ["/charts.js", "/*! Charts v4.1.0 | MIT */", "charts"],
  ["/main.js", UMD, "own"],
  ["/checkout.js", "/** @license React v19.0.0 */", "own"],
  ["/checkout.js", "/*! For license information please see checkout.js.LICENSE.txt */", "own"],
])("%s without a map, which begins with %s: %s", (url, text, expected) => {
  expect(whose(dependencyAt(place(url), null, text))).toBe(expected);
});

test("sources that a library's own map brought are told from the user's", () => {
  const files = [
    ["../../../out/bin/src/kit/tree/tree.ts", "/** @license MIT */", "@acme/kit"],
    ["webpack://viewer/src/api.js", "", "viewer"],
    ["webpack:///dist/media-hooks.js", null, "media-hooks"],
    ["../../shared/format.ts", "export {}", "own"],
    ["../node_modules/tree/index.js", "", "own"],
    ["../src/main.ts", '/** @license MIT */ import "@acme/kit/tree"; import "tree"', "own"],
  ];
  const column = (index) => files.map((file) => file[index]);
  const chained = new ChainedSources(column(0), column(1));
  expect(files.map((_, index) => whose(chained.dependencyOf(index)))).toEqual(column(2));
  expect(new ChainedSources(["webpack://shop/./src/a.js"], []).dependencyOf(0)).toBe(null);
});

test("a chunk with nothing but a library's own sources is the library's", () => {
  const chunk = (text) => new ChainedSources(["../../k8-fastbuild-ST-1f/bin/src/kit/model.ts"], [text]);
  expect(whose(chunk("/** @license MIT */").dependencyOf(0))).toBe("a library");
  expect(whose(chunk("export {}").dependencyOf(0))).toBe("own");
});

test.each([
  ["vue3", "dist/vue.global.js", "vue"],
  ["react-dom-18", "umd/react-dom.production.min.js", "react-dom"],
  ["jotai", "umd/react.development.js", "jotai"],
  ["react-forms", "react.js", "react-forms"],
  ["vue-router", "dist/vue-router.global.js", "vue-router"],
])("the folder %s with %s is the package %s", (name, file, expected) => {
  expect(unaliasedPackageOf({ ...place(`/node_modules/${name}/${file}`), package: name })).toBe(expected);
});
