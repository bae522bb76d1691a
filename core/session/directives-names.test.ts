import { expect, test } from "vitest";
import { componentName, singleFileComponent } from "./directives-names.ts";

const frameIn = (path) => ({
  url: "https://site.test/app.js",
  line: 1,
  column: 1,
  functionName: "setup",
  library: false,
  original: { url: `https://site.test/src/${path}`, line: 1, column: 1 },
});

test.each([
  ["Cart", "Cart.vue", "Cart"],
  ["", "Cart.vue", "Cart"],
  ["index", "people/index.vue", "people"],
  ["Directory", "people/index.vue", "Directory"],
])("a Vue component called '%s' in %s is %s", async (name, path, expected) => {
  expect(await componentName({ name, framework: "Vue" }, "setup", frameIn(path), {})).toBe(expected);
});

test("a frame's file tells its component", () => {
  expect(singleFileComponent(frameIn("people/index.svelte"))).toMatchObject({ name: "people" });
  expect(singleFileComponent(frameIn("people/+page.svelte"))).toMatchObject({ name: "people/+page" });
  expect(singleFileComponent(frameIn("people/index.ts"))).toBeUndefined();
});

test.each([
  ["export default () => {", "app"],
  ["…t.a=()=>{", "(anonymous)"],
])("without a source map, a nameless component at `%s` is %s", async (text, expected) => {
  const frame = { ...frameIn(""), functionName: "", original: undefined };
  const excerpt = async () => ({ lines: [text], firstLine: 1, line: 1, column: 1 });
  expect(await componentName({ name: "", framework: "React" }, "", frame, { excerpt })).toBe(expected);
});
