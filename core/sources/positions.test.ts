import { expect, test } from "vitest";
import { fileAndLine, shortPosition } from "./positions.ts";

const at = (url, more = {}) => ({
  url: "https://site.test/app.js",
  line: 1,
  column: 9,
  original: { url, line: 4, column: 2 },
  ...more,
});

test.each([
  ["https://site.test/src/cart.ts", "cart.ts:4"],
  ["https://site.test/src/Users/index.tsx?t=1", "Users/index.tsx:4"],
  ["turbopack:///[project]/app/people/page.jsx", "people/page.jsx:4"],
  ["turbopack:///[project]/app/people/(admin)/[id]/page.jsx", "people/(admin)/[id]/page.jsx:4"],
  ["https://site.test/src/routes/+layout.svelte", "routes/+layout.svelte:4"],
  ["https://site.test/src/homepage.js", "homepage.js:4"],
  ["https://site.test/index.js", "index.js:4"],
])("%s reads %s", (url, expected) => {
  expect(shortPosition(at(url))).toBe(expected);
});

test.each([
  ["/node_modules/kit/dist/esm/index.js", "kit/dist/esm/index.js:4"],
  ["/node_modules/kit/es/menu/index.js", "menu/index.js:4"],
  ["/node_modules/kit/dist/page.js", "page.js:4"],
])("a dependency's %s reads %s", (url, expected) => {
  expect(shortPosition(at(url, { package: "kit" }))).toBe(expected);
});

test("a finding's id has no folder", () => {
  expect(fileAndLine(at("https://site.test/app/people/page.jsx"))).toBe("page.jsx:4");
});
