import { expect, test } from "vitest";
import { ownershipOf } from "./ownership.ts";

/** Frames, innermost first, each on the line of its place in the stack. "app" is the user's; `#` names a function. */
function owner(packages: string, details = {}) {
  const frames = packages.split(" ").map((frame) => frame.split("#"));
  const growthStack = frames.map(([name, functionName = ""], index) => ({
    url: `https://example.com/${name === "app" ? "src" : `node_modules/${name}`}/index.js`,
    line: index + 1,
    column: 1,
    functionName,
    library: name !== "app",
    ...(name !== "app" && { package: name }),
  }));
  const { ownership, at } = ownershipOf({
    kind: "growing-array",
    growthStack,
    creationStack: [],
    subject: {},
    ...details,
  });
  return `${ownership.code} ${ownership.package} ${at.line}`;
}

test.each([
  ["app react-dom app", "user null 1"],
  ["hooks react-dom react hooks app", "driven hooks 5"],
  ["react-dom webpack react-dom app", "user null 4"],
  ["rxjs rxjs app", "driven rxjs 3"],
  ["matcher hooks app react-dom app", "driven hooks 3"],
  ["zone.js zone.js app", "user null 3"],
  ["rxjs rxjs tree tree @angular/core", "dependency tree 3"],
  ["@angular/core tree @angular/core @angular/core app", "dependency tree 2"],
  ["rxjs rxjs @angular/core app", "user null 4"],
  ["toasts react-dom react-dom app", "dependency toasts 1"],
  ["@kit/core vue vue vue vue vue#watch @kit/shared app", "driven @kit/shared 8"],
  ["@kit/core vue vue vue vue vue#render @kit/shared app", "dependency @kit/core 1"],
  ["angular translate angular angular angular app", "dependency translate 2"],
  ["editor underscore editor underscore", "dependency editor 1"],
  ["rxjs tree tslib react-dom", "dependency tree 2"],
  ["@kit/grid @kit/utils react-dom react-dom app", "dependency @kit/grid 1"],
  ["lodash lodash", "dependency lodash 1"],
  ["vue vue", "dependency vue 1"],
])("growth at %s is %s", (packages, expected) => {
  expect(owner(packages)).toBe(expected);
});

test("a renderer's own holder is not the user's", () => {
  const creationStack = [{ url: "https://example.com/vendor.js", library: true }];
  expect(owner("vue vue app", { creationStack })).toBe("driven vue 3");
});

test("what a renderer adds in a task of its own is put down to whoever made the holder", () => {
  const creationStack = [{ url: "https://example.com/menu.js", line: 9, library: true, package: "kit" }];
  expect(owner("react-dom react-dom scheduler", { creationStack })).toBe("dependency kit 9");
  expect(owner("hooks react-dom", { creationStack })).toBe("dependency hooks 1");
});

test("a dependency's styles are driven by the user's component, and its listeners are not", () => {
  const component = (url: string, kind = "style-rules") => ({
    kind,
    component: { name: "Bar", definedAt: { url, line: 40, column: 1 } },
  });
  expect(owner("menu react-dom", component("https://example.com/src/bar.jsx", "event-listeners"))).toBe(
    "dependency menu 1",
  );
  expect(owner("styles react-dom react-dom app", component("https://example.com/src/bar.jsx"))).toBe(
    "driven styles 40",
  );
  expect(
    owner("styles react-dom react-dom app", component("https://example.com/node_modules/ui/bar.js")),
  ).toBe("dependency styles 1");
});

test("a listener that a monitor only passes on is the user's, and its own holders are not", () => {
  const listener = { subject: { resource: 1 } };
  expect(owner("@sentry/core @sentry/browser app", listener)).toBe("user null 3");
  expect(owner("@sentry/core @sentry/core @sentry/browser app", listener)).toBe("driven @sentry/browser 4");
  expect(owner("@sentry/browser app")).toBe("driven @sentry/browser 2");
});
