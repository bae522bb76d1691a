import { expect, test } from "vitest";
import { movedTo, partsOf } from "./flow.ts";
import { readFlow } from "./read-flow.ts";

const viewport = {
  type: "setViewport",
  width: 800,
  height: 600,
  deviceScaleFactor: 1,
  isMobile: false,
  hasTouch: false,
  isLandscape: false,
};
const go = (url) => ({ type: "navigate", url });
const click = { type: "click", target: "main", selectors: [["aria/Café"]], offsetX: 1, offsetY: 1 };
const text = (...steps) => JSON.stringify({ title: "Order", steps }, null, 2);
const read = (json) => readFlow(Buffer.from(json));

test("the opening viewport and navigation are set-up, and later ones are part of the cycle", () => {
  const parts = partsOf(
    read(
      text(viewport, go("http://a.example/"), { ...viewport, width: 400 }, click, go("http://a.example/")),
    ),
  );
  expect(parts).toMatchObject({ viewport: { width: 800 }, startUrl: "http://a.example/" });
  expect(parts.cycle.map(({ index }) => index)).toEqual([2, 3, 4]);
});

test.each([
  ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${text(click).replaceAll("\n", "\r\n")}\r\n`)],
  ["in UTF-16", Buffer.from(`\ufeff${text(click)}`, "utf16le")],
  ["in big-endian UTF-16 without a mark", Buffer.from(text(click), "utf16le").swap16()],
])("reads a file %s", (_, bytes) => {
  expect(readFlow(bytes).steps).toEqual([click]);
});

test.each([
  ["", "It is empty"],
  [Buffer.from(text(click), "latin1"), "Save it as UTF-8"],
  ['{\n"title": "a",\n}', "not valid JSON at line 3"],
  ['{"name": "left-pad"}', "not a recording in Chrome Recorder's JSON format"],
  [text(viewport, go("http://a.example/")), "no step to repeat"],
  [text(click, { type: "drag" }), "Step 2 cannot be read: Step type drag is not supported"],
  [text({ type: "click" }), "Step 1 cannot be read: Step does not have required selectors"],
  [text({ type: "customStep", name: "audit" }), "Step 1 (`customStep audit`) is not supported"],
  [
    text({ ...click, target: "https://b.example/" }),
    "Step 1 (Click `Café`) is not supported: its target is `https://b.example/`",
  ],
  [text(go("javascript:alert(1)"), click), "not an http, https or file URL"],
  [text({ type: "keyDown", key: "constructor" }), "does not know that key"],
])("refuses file %#", (file, message) => {
  expect(() => read(file)).toThrow(message);
});

test("moves its own site's addresses to another server, and no others", () => {
  const flow = read(text(go("http://localhost:5173/inbox?a#b"), click, go("https://b.example/")));
  expect(movedTo(flow, "https://staging.example/x").steps).toMatchObject([
    { url: "https://staging.example/inbox?a#b" },
    click,
    { url: "https://b.example/" },
  ]);
});
