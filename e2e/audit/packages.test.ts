import { expect, test } from "vitest";
import { conclusionOf } from "../../core/audit/verdicts.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { answers, audit, LEGACY_MODE, NATIVE_ANSWERS } from "./audit-page.ts";

const rig = useProbeRig();

const OUTLIVE = "Values outlive their map.";

// The answers are: keys freed | values freed | keys freed in a cycle | values freed with the map | marks | frozen keys | lookup.
const packages = [
  {
    file: "es6-collections/index.js",
    legacy: true,
    subject: "WeakMap",
    expected: "No | No | No | Yes | None | Work | O(n)",
    conclusion: "Leaks keys.",
  },
  {
    file: "component-map/lib/index.js",
    commonJs: true,
    subject: "bundle.default",
    expected: "No | No | No | Yes | None | Work | O(bucket)",
    conclusion: "Leaks keys.",
  },
  {
    file: "component-map/lib/index.js",
    commonJs: true,
    subject: "new bundle.default({ WeakMap })",
    expected: NATIVE_ANSWERS,
    conclusion: "Leaks nothing.",
  },
  {
    file: "weakmap-polyfill/weakmap-polyfill.js",
    legacy: true,
    subject: "WeakMap",
    expected: "Yes | Yes | Yes | No | Not enumerable | Throw | O(1)",
    mark: /^_WeakMap_/,
    conclusion: OUTLIVE,
  },
  {
    file: "es6-weak-map/polyfill.js",
    commonJs: true,
    subject: "bundle",
    expected: "Yes | Yes | Yes | No | Not enumerable | Throw | O(1)",
    mark: /^\$weakMap\$/,
    conclusion: OUTLIVE,
  },
  {
    file: "weakmap/weakmap.js",
    legacy: true,
    subject: "WeakMap",
    expected: "Yes | Yes | Yes | No | Hidden | Throw | O(1)",
    mark: /^[\da-z]+$/,
    conclusion: OUTLIVE,
  },
  {
    file: "weak-map/weak-map.js",
    commonJs: true,
    legacy: true,
    subject: "bundle",
    expected: "Yes | Yes | Yes | No | Hidden | Work | O(1)",
    mark: /^weakmap:rand:/,
    conclusion: OUTLIVE,
  },
  {
    file: "core-js/es/weak-map/index.js",
    commonJs: true,
    legacy: true,
    subject: "WeakMap",
    expected: "Yes | Yes | Yes | No | Not enumerable | Work | O(1)",
    mark: /^Symbol\(meta\)/,
    conclusion: OUTLIVE,
  },
  {
    file: "weakmap-shim/index.js",
    commonJs: true,
    subject: "bundle",
    expected: "Yes | Yes | Yes | No | Not enumerable | Throw | O(1)",
    mark: /^valueOf$/,
    conclusion: OUTLIVE,
  },
  {
    file: "jquery1/dist/jquery.js",
    subject: "jQuery",
    expected: "Yes | No | No | No | Enumerable | Lost | O(1)",
    mark: /^jQuery\d+$/,
    conclusion: "Leaks values.",
  },
  {
    file: "jquery-leaky/dist/jquery.js",
    subject: "jQuery",
    expected: "Yes | No | No | No | Not enumerable | Lost | O(1)",
    mark: /^jQuery\d/,
    conclusion: "Leaks values.",
  },
  {
    file: "jquery/dist/jquery.js",
    subject: "jQuery",
    expected: "Yes | Yes | Yes | No | Enumerable | Throw | O(1)",
    mark: /^jQuery\d+$/,
    conclusion: OUTLIVE,
  },
];

test.each(packages)(
  "$file as $subject",
  async ({ file, commonJs, legacy, subject, expected, mark, conclusion }) => {
    const source = commonJs ? await rig.server.bundle(`e2e/node_modules/${file}`) : `/node_modules/${file}`;
    const page = await rig.openHtml(`<script src="${source}"></script>`, {
      initScript: legacy ? LEGACY_MODE : "",
    });
    const result = await audit(page, subject);

    expect(answers(result.subject)).toBe(expected);
    expect(result.subject.marks.map(({ name }) => name)).toEqual(mark ? [expect.stringMatching(mark)] : []);
    expect(conclusionOf(result.subject).answer).toBe(conclusion);
    expect(answers(result.native)).toBe(NATIVE_ANSWERS);
    expect(result.native.lookups.at(-1).keys).toBe(100_000);
    expect([result.leftBehind, page.errors]).toEqual([0, []]);
  },
);

test.each([
  ["jquery1/dist/jquery.js", `jQuery(document.documentElement).data("open", true)`, "Leaks values."],
  ["weakmap-polyfill/weakmap-polyfill.js", "window.map = new WeakMap().set(document, {})", OUTLIVE],
])("%s is audited as the probe recognised it, and its row stays as it was", async (file, use, conclusion) => {
  const page = await rig.openHtml(`<script src="/node_modules/${file}"></script><script>${use}</script>`, {
    initScript: LEGACY_MODE,
  });
  const before = (await page.settle()).shims.shims;
  const result = await audit(page, { label: file, handle: before[0].definition });
  expect(conclusionOf(result.subject).answer).toBe(conclusion);
  expect((await page.settle()).shims.shims).toEqual(before);
});
