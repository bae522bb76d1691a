import { Session } from "node:inspector/promises";
import { runInThisContext } from "node:vm";
import { buildSync, transformSync } from "esbuild";
import { minify } from "terser";
import { minifySync } from "vite";
import { afterAll, describe, expect, test } from "vitest";
import { fileAndLine } from "../../core/sources/positions.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";

const SOURCE = `export class RawContextKey {
  static _info = [];
  constructor(key) { RawContextKey._info.push(key); globalThis.report("construct"); }
  static describe() { return () => RawContextKey._info; }
  #remember(key) { this.key = key; globalThis.report("private"); }
  bind(key) { this.#remember(key); this.#remember(key + 1); }
}
class Store {
  _snapshot = {};
  capture(items) {
    const n = new globalThis.Watched();
    for (const item of items) n.set(item, item);
    this._snapshot.elements = n;
  }
}
function Plot(useCallback, size) {
  const points = new Array(size).fill(size);
  const draw = [1, 2].map((other) => () => points.length + other);
  const toggleGrid = useCallback(async () => size + 1);
  return { draw, toggleGrid, onZoom: function zoomIn(step) { return step; } };
}
globalThis.app = { Key: RawContextKey, Store, Plot };`;

const URL = "https://site.test/app.js";
const inline = (code, map) =>
  `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;

function esbuild(contents) {
  const options = { bundle: true, minify: true, write: false, sourcemap: "inline", format: "iife" } as const;
  return buildSync({ ...options, stdin: { contents, sourcefile: "source.js" } }).outputFiles[0].text;
}

/** On the first line, so that line numbers hold. */
const WRAPPED = `(() => {${SOURCE.replace("export ", "")}})()`;

const MINIFIERS = {
  esbuild: async () => esbuild(SOURCE),
  async rolldown() {
    const { code, map } = minifySync("source.js", WRAPPED, { sourcemap: true });
    return inline(code, JSON.stringify(map));
  },
  async terser() {
    const { code, map } = await minify({ "source.js": WRAPPED }, { sourceMap: { includeSources: true } });
    return inline(code, map);
  },
  "esbuild, through a minified library's own map": async () =>
    esbuild(
      transformSync(SOURCE, { minify: true, format: "esm", sourcemap: "inline", sourcefile: "source.js" })
        .code,
    ),
};

// Node.js has the engine of Chromium, so its stacks and function locations are a browser's.
const inspector = new Session();
inspector.connect();
afterAll(() => inspector.disconnect());

async function placeOf(fn) {
  globalThis.inspected = fn;
  const { result } = await inspector.post("Runtime.evaluate", { expression: "inspected" });
  const { internalProperties } = await inspector.post("Runtime.getProperties", { objectId: result.objectId });
  const { lineNumber, columnNumber } = internalProperties.find(({ name }) => name === "[[FunctionLocation]]")
    .value.value;
  return { url: URL, line: lineNumber + 1, column: columnNumber + 1 };
}

async function run(build) {
  const code = await build();
  const stacks = {};
  const report = (name) => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = undefined;
    stacks[name] = new Error().stack
      .split("\n")
      .filter((line) => line.includes(URL))
      .join("\n");
    Error.prepareStackTrace = prepareStackTrace;
  };
  function Watched() {
    report("create");
    this.set = () => report("add");
  }
  Object.assign(globalThis, { report, Watched });
  runInThisContext(code, { filename: URL });
  const { Key, Store, Plot } = globalThis.app;
  new Key("a").bind("b");
  new Store().capture([1]);
  return {
    ...globalThis.app,
    ...Plot((fn) => fn, 3),
    stacks,
    resolver: createTraceResolver(async () => code),
  };
}

describe.each(Object.entries(MINIFIERS))("minified by %s", (_, build) => {
  test("functions and classes have their source's names", async () => {
    const { Key, Store, Plot, toggleGrid, onZoom, resolver } = await run(build);
    const read = [];
    for (const fn of [Key, Store, Store.prototype.capture, Plot, toggleGrid, onZoom]) {
      const frame = await resolver.definitionAt(await placeOf(fn), fn.name);
      read.push(`${frame.functionName} ${fileAndLine(frame)}`);
    }
    expect(read).toEqual([
      "RawContextKey source.js:3",
      "Store source.js:8",
      "capture source.js:10",
      "Plot source.js:16",
      "toggleGrid source.js:19",
      "zoomIn source.js:20",
    ]);
    const code = await resolver.codeAt(await placeOf(toggleGrid));
    expect(code.frameAt(code.offset).functionName).toBe("Plot");
  });

  test("a variable has its source's name, also seen from a function that does not use it", async () => {
    const { Key, draw, toggleGrid, resolver } = await run(build);
    const variable = async (user, seenFrom) => {
      const [, mangled] = /=>([\w$]+)\./.exec(user);
      const { name, position } = await resolver.variable(mangled, await placeOf(seenFrom));
      return `${name} ${fileAndLine(position)}`;
    };
    expect(await variable(Key.describe(), Key.describe())).toBe("RawContextKey source.js:1");
    expect(await variable(draw[0], toggleGrid)).toBe("points source.js:17");
  });

  test("stacks read as the source does, and a temporary gives way to its field", async () => {
    const { stacks, resolver } = await run(build);
    const names = async (stack) =>
      (await resolver.resolve(stack, "add")).frames.map((frame) => frame.functionName);
    expect(await names(stacks.construct)).toEqual(["new RawContextKey"]);
    expect(await names(stacks.private)).toEqual(["#remember", "RawContextKey.bind"]);
    for (const naming of ["create", "add"]) {
      expect(await resolver.resolve(stacks[naming], naming)).toMatchObject({
        name: "n",
        field: "_snapshot.elements",
      });
    }
    const { frames } = await resolver.resolve(stacks.add, "add");
    expect(await resolver.excerpt(frames[0])).toMatchObject({
      firstLine: 10,
      line: 12,
      lines: SOURCE.split("\n").slice(9, 14),
    });
  });
});
