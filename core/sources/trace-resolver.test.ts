import { encodedMap, presortedDecodedMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BundledModules } from "./evaluated-code.ts";
import { MAX_MAPPING_CHARACTERS } from "./maps/source-map.ts";
import { LOAD_TIMEOUT_MS } from "./served-files.ts";
import { createTraceResolver } from "./trace-resolver.ts";

const SITE = "https://site.test";
const APP = `${SITE}/js/app.js`;
const CODE = "function t(){let e=new Map}";
const STACK = `    at t (${APP}:1:20)`;
const ORIGINAL = "function fill() {\n  let größe: Cache = new Map();\n}";
const ORIGIN = { url: `${SITE}/src/fill.ts`, line: 2, column: 22 };
const AS_SERVED = {
  name: "e",
  temporary: true,
  frames: [{ functionName: "t", url: APP, line: 1, column: 20, library: false }],
};
const AS_GENERATED = { ...AS_SERVED, frames: [{ ...AS_SERVED.frames[0], generated: true }] };

function mapOf(overrides = {}, segments = ["9,0,0,9,0", "13,0,1,2", "17,0,1,6,1", "19,0,1,21"]) {
  const mappings = [segments.map((segment) => segment.split(",").map(Number))];
  const map = {
    version: 3,
    sources: ["../src/fill.ts"],
    sourcesContent: [ORIGINAL],
    names: ["fill", "größe"],
  };
  return { ...encodedMap(presortedDecodedMap({ ...map, mappings })), ...overrides };
}

function serving(files) {
  const loadText = vi.fn(async (url) => files[url] ?? null);
  const resolver = createTraceResolver(loadText);
  return { loadText, resolver, resolve: (stack, naming) => resolver.resolve(stack, naming) };
}

function withMap(map, link = "app.js.map") {
  const text = typeof map === "string" ? map : JSON.stringify(map);
  return serving({ [APP]: `${CODE}\n//# sourceMappingURL=${link}\n`, [`${APP}.map`]: text });
}

describe("source maps", () => {
  const json = JSON.stringify(mapOf());
  const section = (line, map) => ({ offset: { line, column: 0 }, map });

  test("a long stretch that the map leaves out stays as served, unless it maps only lines", async () => {
    const frameBy = async (segments) => {
      const { resolve } = serving({
        [APP]: `${";".repeat(20_000)}${CODE}\n//# sourceMappingURL=app.js.map\n`,
        [`${APP}.map`]: JSON.stringify(mapOf({}, segments)),
      });
      return (await resolve(`    at t (${APP}:1:20020)`, "create")).frames[0];
    };
    expect(await frameBy(["9,0,0,9"])).toEqual({ ...AS_GENERATED.frames[0], column: 20_020 });
    expect(await frameBy(["0,0,1,0"])).toMatchObject({ original: { line: 2 } });
  });

  test.each([
    ["external", withMap(json)],
    ["guarded against inclusion", withMap(`)]}'\n${json}`)],
    ["inline in base64", withMap("", `data:application/json;base64,${Buffer.from(json).toString("base64")}`)],
    ["inline and escaped", withMap("", `data:application/json,${encodeURIComponent(json)}`)],
    ["an index", withMap({ version: 3, sections: [section(0, mapOf()), section(1, mapOf())] })],
    [
      "an index in an index",
      withMap({ version: 3, sections: [section(0, { version: 3, sections: [section(0, mapOf())] })] }),
    ],
    ["without sources", withMap(mapOf({ sourcesContent: undefined }))],
    ["without names", withMap(mapOf({ names: [] }))],
  ])("%s", async (_, { resolve }) => {
    expect(await resolve(STACK, "create")).toEqual({
      name: "größe",
      frames: [{ ...AS_SERVED.frames[0], functionName: "fill", original: ORIGIN }],
    });
  });

  test.each([
    ["t.window.step", "window.step"],
    ["Object.render", "render"],
    ["Module.default", "fill"],
    ["e.t", "fill"],
    ["HTMLElement.connect", "HTMLElement.connect"],
  ])("a function printed as %s reads %s", async (printed, name) => {
    const { frames } = await withMap(json).resolve(`    at ${printed} (${APP}:1:20)`, "create");
    expect(frames[0].functionName).toBe(name);
  });

  test("a map that knows only lines still names", async () => {
    expect((await withMap(mapOf({}, ["0,0,1,0"])).resolve(STACK, "create")).name).toBe("größe");
  });

  test.each(["ignoreList", "x_google_ignoreList"])("%s marks library frames", async (field) => {
    const { frames } = await withMap(mapOf({ [field]: [0] })).resolve(STACK, "create");
    expect(frames[0].library).toBe(true);
  });

  test.each([
    "//#  sourceMappingURL=app.js.map",
    "//#sourceMappingURL=app.js.map \r\n",
    "//@\tsourceMappingURL=app.js.map\n// the end\n/* of\nit */\n",
    "/*# sourceMappingURL=app.js.map */",
    "//# sourceMappingURL=old.map\n//# sourceMappingURL=app.js.map\n// not a sourceMappingURL=link",
  ])("is linked by %j", async (comment) => {
    const { resolve } = serving({ [APP]: `${CODE}\n${comment}`, [`${APP}.map`]: json });
    expect((await resolve(STACK, "create")).name).toBe("größe");
  });

  test("a nested section's offset counts from its parent's", async () => {
    const at = (line, column, map) => ({ version: 3, sections: [{ offset: { line, column }, map }] });
    const { resolve } = serving({
      [APP]: `\n     ${CODE}\n//# sourceMappingURL=app.js.map`,
      [`${APP}.map`]: JSON.stringify(at(1, 2, at(0, 3, mapOf()))),
    });
    expect((await resolve(`    at t (${APP}:2:25)`, "create")).frames[0].original).toEqual(ORIGIN);
  });

  test.each([
    ["cut short", json.slice(0, 50), "is malformed"],
    ["a web page", "<!doctype html>", "is answered with a web page"],
    ["null", "null", "is malformed"],
    ["with sources that are no text", mapOf({ sources: [{}] }), "is malformed"],
    ["with mappings that are no numbers", mapOf({ mappings: "AA!" }), "is malformed"],
    ["huge", mapOf({ mappings: "AAAA,".repeat(MAX_MAPPING_CHARACTERS / 5 + 1) }), "is too large"],
    ["missing", undefined, "could not be loaded"],
  ])("one that is %s leaves positions as generated, and is reported", async (_, map, reason) => {
    const { resolve, resolver } = withMap(map);
    expect(await resolve(STACK, "create")).toMatchObject(AS_GENERATED);
    expect(resolver.mapProblems()).toEqual([{ script: APP, reason }]);
  });

  test.each([
    ["past its sources", mapOf({}, ["0,7,1,0"])],
    ["before the first line", mapOf({}, ["0,0,-4,0"])],
    ["a billion lines down", { version: 3, sections: [section(1e9, mapOf())] }],
  ])("one that points %s gives no origin", async (_, map) => {
    const [frame] = (await withMap(map).resolve(STACK, "create")).frames;
    expect([frame.generated, frame.original]).toEqual([true, undefined]);
  });

  test("any mappings give a trace with sound positions", async () => {
    const mappings = fc.string({ unit: fc.constantFrom(..."ACDEgh/+9,;!"), maxLength: 40 });
    await fc.assert(
      fc.asyncProperty(mappings, async (text) => {
        const { frames } = await withMap(mapOf({ mappings: text })).resolve(STACK, "create");
        const { line, column } = frames[0].original ?? frames[0];
        expect(Math.min(line, column)).toBeGreaterThanOrEqual(1);
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  test("a dependency's link in the middle of a bundle is not the bundle's", async () => {
    const { resolve } = serving({
      [APP]: `${CODE}\n//# sourceMappingURL=app.js.map\nmore();`,
      [`${APP}.map`]: json,
    });
    expect(await resolve(STACK, "create")).toEqual(AS_SERVED);
  });

  test("an inline script's map counts from the top of the script", async () => {
    const page = `${SITE}/js/index.html`;
    const html = `<!doctype html>\r\n<script>const first = new Set()</script>\r\n<p><SCRIPT type="module">${CODE}\n//# sourceMappingURL=app.js.map</SCRIPT>`;
    const { resolve } = serving({ [page]: html, [`${APP}.map`]: json });
    expect(await resolve(`    at t (${page}:3:45)`, "create")).toMatchObject({
      name: "größe",
      frames: [{ line: 3, column: 45, original: ORIGIN }],
    });
    const plain = await resolve(`    at ${page}:2:23`, "create");
    expect([plain.name, plain.frames[0].original]).toEqual(["first", undefined]);
  });
});

describe("loading", () => {
  test.each(["file:///app.js.map", "chrome://version", "javascript:1", "http://["])(
    "a link to %s is not followed",
    async (link) => {
      const { resolve, loadText } = withMap(mapOf(), link);
      expect(await resolve(STACK, "create")).toEqual(AS_GENERATED);
      expect(loadText.mock.calls).toEqual([[APP, "ran"]]);
    },
  );

  test("thousands of stacks load each file once", async () => {
    const { resolve, loadText } = withMap(mapOf());
    const stacks = Array.from({ length: 3000 }, (_, n) => `${STACK}\n    at f${n} (${APP}:1:1)`);
    const traces = await Promise.all(stacks.map((stack) => resolve(stack, "create")));
    expect(new Set(traces.map((trace) => trace.name))).toEqual(new Set(["größe"]));
    expect(loadText).toHaveBeenCalledTimes(2);
    expect(await resolve(stacks[0], "create")).toBe(traces[0]);
  });

  test("a script that arrives after all is used from then on", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const resolver = createTraceResolver(
      () => new Promise((done) => setTimeout(done, 2 * LOAD_TIMEOUT_MS, CODE)),
    );
    const early = resolver.resolve(STACK, "create");
    await vi.advanceTimersByTimeAsync(2 * LOAD_TIMEOUT_MS);
    expect([(await early).name, resolver.revision]).toEqual([null, 1]);
    expect(await resolver.resolve(STACK, "create")).toEqual(AS_SERVED);
  });

  test("a loader that throws or never answers leaves positions as served", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const failed = createTraceResolver(() => Promise.reject(new Error("offline"))).resolve(STACK, "create");
    const hung = createTraceResolver(() => new Promise(() => {})).resolve(STACK, "create");
    await vi.advanceTimersByTimeAsync(LOAD_TIMEOUT_MS);
    expect([await failed, await hung]).toEqual(Array(2).fill({ frames: AS_SERVED.frames, name: null }));
  });
});

describe("webpack's evaluated modules", () => {
  const MODULE = "webpack://app/./a.js?";
  const bundle = (code) =>
    `\n/***/ "./a.js"() {\neval(${JSON.stringify(`{${code}\n//# sourceURL=${MODULE}\n}`)});\n}`;
  const UPDATE = `${SITE}/main.1a.hot-update.js`;

  function page() {
    const scripts = { [APP]: bundle("const old = new Map(); old.set(1, 2)") };
    const modules = new BundledModules(
      async () => Object.keys(scripts),
      async (url) => scripts[url],
    );
    return { scripts, resolver: createTraceResolver(async (url) => scripts[url] ?? modules.find(url)) };
  }
  const created = (column, script) => `    at eval (${MODULE}:1:${column})\n    at ./a.js (${script}:3:1)`;

  test("are found in their bundle, whose own frames are webpack's", async () => {
    expect(await page().resolver.resolve(created(14, APP), "create")).toMatchObject({
      name: "old",
      frames: [{ functionName: "", generated: true, library: false }, { package: "webpack" }],
    });
  });

  test("keep the names of the version that ran, across a hot update", async () => {
    const { scripts, resolver } = page();
    const added = `    at add (${MODULE}:1:29)`;
    expect((await resolver.resolve(added, "add")).name).toBe("old");
    scripts[UPDATE] = bundle("const renewed = new Map()");
    await resolver.noteScript(UPDATE);
    expect(await resolver.resolve(created(14, APP), "create")).toMatchObject({
      name: "old",
      replaced: "site",
    });
    const renewed = await resolver.resolve(created(18, UPDATE), "create");
    expect([renewed.name, renewed.replaced]).toEqual(["renewed", undefined]);
    expect(await resolver.resolve(added, "add")).toMatchObject({ name: null, replaced: "site" });
  });
});

test("the map of a bundle that was rebuilt since the page loaded it is not used", async () => {
  const script = `${CODE};__webpack_require__.hmrC={}\n//# sourceMappingURL=app.js.map`;
  const resolver = createTraceResolver(async (url, copy) => {
    if (url !== APP) return JSON.stringify(mapOf());
    return copy === "ran" ? script : `// edited\n${script}`;
  });
  expect(await resolver.resolve(STACK, "create")).toEqual(AS_GENERATED);
  expect(resolver.mapProblems()[0].reason).toContain("newer build");
});

test("a time in the URL of a script that no dev server made replaces nothing", async () => {
  const [first, second] = [1, 2].map((n) => `${APP}?t=170000000000${n}`);
  const { resolver } = serving({ [first]: CODE });
  await resolver.noteScript(second);
  expect((await resolver.resolve(`    at t (${first}:1:20)`, "create")).replaced).toBeUndefined();
});

test("evaluated code takes no name from the line that evaluated it", async () => {
  const { resolve } = serving({ [APP]: "const result = eval(code)" });
  const { name, frames } = await resolve(`    at eval (eval at f (${APP}:1:16), <anonymous>:1:1)`, "create");
  expect([name, frames[0].column]).toEqual([null, 16]);
});

test("a subclass's `super.set` is named by its caller", async () => {
  const { resolve } = serving({ [APP]: "super.set(k, v)\nsessions.set(1, 2)" });
  expect((await resolve(`set@${APP}:1:7\n@${APP}:2:10`, "add")).name).toBe("sessions");
});

test("the probe is left out when a script tag loaded it, and a page's own probe.js is not", async () => {
  const { resolve } = serving({ [`${SITE}/a/probe.js`]: "__KEYHOLE__", [`${SITE}/b/probe.js`]: "mine()" });
  const { frames } = await resolve(`@${SITE}/a/probe.js:1:1\n@${SITE}/b/probe.js:1:1`, "add");
  expect(frames.map((frame) => frame.url)).toEqual([`${SITE}/b/probe.js`]);
});

test("a class that a minifier moved into a property keeps its own name", async () => {
  const map = { sourcesContent: ["@Page()\nclass Home {}"], names: ["Home"] };
  const { resolver } = serving({
    [APP]: "x={component:class t{}}\n//# sourceMappingURL=app.js.map\n",
    [`${APP}.map`]: JSON.stringify(mapOf(map, ["13,0,0,0", "19,0,1,6,0"])),
  });
  expect(await resolver.definitionAt({ url: APP, line: 1, column: 14 }, "t")).toMatchObject({
    functionName: "Home",
  });
});

describe("a call of a library that was published minified", () => {
  const LIBRARY = `${SITE}/node_modules/kit/kit.min.js`;

  test.each([
    ["new t", "^new kit.Canvas(a)", "new Canvas"],
    ["t", "kit.^on(a)", "on"],
    ["t", "^hotkeys(a)", "hotkeys"],
    ["t", "^n(a)", "t"],
    ["t", "handler.^call(a)", "t"],
    ["get", "theme.^value", "get"],
    ["paint", "kit.^draw(a)", "paint"],
  ])("%s at %s goes by %s", async (printed, call, name) => {
    const { resolve } = serving({ [APP]: call.replace("^", ""), [LIBRARY]: CODE });
    const stack = `    at ${printed} (${LIBRARY}:1:20)\n    at ${APP}:1:${call.indexOf("^") + 1}`;
    expect((await resolve(stack, "add")).frames[0].functionName).toBe(name);
  });
});

test("a construction that a minifier moved into the next statement keeps its own line", async () => {
  const sourcesContent = ["const chart = new Chart();\nchart.draw();"];
  const map = mapOf({ sourcesContent }, ["0,0,1,0", "4,0,0,18", "8,0,1,6"]);
  const { resolve } = serving({
    [APP]: "new t().draw()\n//# sourceMappingURL=app.js.map",
    [`${APP}.map`]: JSON.stringify(map),
  });
  const lineAt = async (column) =>
    (await resolve(`    at ${APP}:1:${column}`, "add")).frames[0].original.line;
  expect([await lineAt(1), await lineAt(9)]).toEqual([1, 2]);
});
