import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ServedFile } from "../served-file.ts";
import { SourceText } from "../source-text.ts";
import { collectionName } from "./site-names.ts";

/** `‸` marks where the engine points. */
function read(marked, naming) {
  const script = { start: 0, end: marked.length - 1, compiled: false, map: null };
  const file = new ServedFile(new SourceText(marked.replace("‸", "")), [script]);
  return collectionName(file, marked.indexOf("‸"), naming);
}
const nameAt = (marked, naming) => read(marked, naming).name;

describe("a creation", () => {
  test.each([
    ["const elementMap = ‸new Map()", "elementMap"],
    ["let a = 1, größe = ‸new Set", "größe"],
    ["this.eventListenerMaps = ‸new Map;", "eventListenerMaps"],
    ["window.app.cache = ‸new WeakMap()", "cache"],
    ["class A { #seen = ‸new Set() }", "#seen"],
    ["class A { static registry = ‸new Map() }", "registry"],
    ["this.#seen = ‸new Set()", "#seen"],
    ["const o = {cache: ‸new Map()}", "cache"],
    ["const o = {a: 1,\n  'by-id': ‸new Map()}", "by-id"],
    ["a ??= ‸new Map()", "a"],
    ["node.listeners ||= ‸new Set()", "listeners"],
    ["targetMap.set(target, depsMap = ‸new Map())", "depsMap"],
    ["targetMap.set(target, (depsMap = /* @__PURE__ */ ‸new Map()))", "depsMap"],
    ["const proxies = /* @__PURE__ */ (‸new WeakMap())", "proxies"],
    ["const url = 'http://x'; // it's a = b\nconst rows = // by id\n  ‸new Map()", "rows"],
    ["function walk(node, seen = ‸new Set()) {}", "seen"],
    ["const {a: renamed = ‸new Map()} = options", "renamed"],
    ["ready ? first : second = ‸new Map()", "second"],
    ["const seen = options.seen || ‸new Set()", "seen"],
    ["const inner = outer.get(key) ?? ‸new Map()", "inner"],
    ["const store = typeof WeakMap === 'function' ? ‸new WeakMap() : null", "store"],
    ["const store = weak ? new WeakMap() : ‸new Map()", "store"],
    ["x = {store: weak ? ‸new WeakMap() : null}", "store"],
    ["cache || (cache = ‸new Map)", "cache"],
    ["const byId: Map<string, Array<{ id: number }>> = ‸new Map()", "byId"],
    ["const byId: Map<string, Set<() => void>>= ‸new Map<string, Set<() => void>>()", "byId"],
    ["let maybe: Set<Node> | undefined = ‸new Set()", "maybe"],
    ["class A {\n  private readonly items: ns.Items = ‸new Map()\n}", "items"],
    ["class A {\n  a = 1\n  items?: Items = ‸new Map()\n}", "items"],
    ["function f(a: number, seen: Set<T> = ‸new Set()) {}", "seen"],
    ["const timers = useRef(‸new Map())", "timers"],
    ["const [picked, setPicked] = React.useState<Set<string>>(() => ‸new Set())", "picked"],
    ["const state = shallowReactive(‸new Map())", "state"],
    ["timers.current = ‸new Map()", "timers"],
    ['_defineProperty(this, "handlers", ‸new Map());', "handlers"],
    ['exports["registry"] = ‸new Map()', "registry"],
    ["elementMap.set(element, ‸new Map())", "elementMap[…]"],
    ["this.byType[event.type] = ‸new Set()", "byType[…]"],
    ["const groups = Map.‸groupBy(rows, key)", "groups"],
    ["const both = this.a.‸union(b)", "both"],
    ["const copy = ‸structuredClone(map)", "copy"],
    ['var e="a=",t=/"/,n=‸new Map,r=1', "n"],
    ["constructor(){this.a=1,this.rows=‸new Map}", "rows"],
    ["x=1;let Qt=‸new WeakMap", "Qt"],
  ])("%s", (code, name) => expect(nameAt(code, "create")).toBe(name));

  test.each([
    "const a = 1; return ‸new Map()",
    "const a = 1; return ok ? ‸new Map() : null",
    "const make = () => ‸new Map()",
    "const result = walk(‸new Set())",
    "const result = walk(root, ‸new Set())",
    "const unique = [...‸new Set(list)]",
    "const a = 1;\n‸new Map()",
    "const a = ‸1; const b = new Map()",
  ])("has no name in %s", (code) => expect(nameAt(code, "create")).toBeNull());
});

describe("an addition", () => {
  test.each([
    ["elementMap.‸set(element, 1)", "elementMap"],
    ["this.#seen.‸add(node)", "#seen"],
    ["this._keys?.‸push(key)", "_keys"],
    ["seen?.add‸(node)", "seen"],
    ["state.rows!.‸push(row)", "rows"],
    ["handlers\n    .‸set(a, 1)", "handlers"],
    ["pairs.set(a, f(1)).‸set(b, 2)", "pairs"],
    ["byType.get(type).‸add(listener)", "byType[…]"],
    ["(this.pending ??= new Set()).‸add(job)", "pending"],
    ["if (a) return (list || (list = [])).‸push(1)", "list"],
    ["timers.current.‸set(id, 1)", "timers"],
    ["Array.prototype.push.‸apply(this.queue, jobs)", "queue"],
    ["jQuery.cache[ id ] ‸= {}", "cache"],
    ["registry[ids[0]] ‸??= []", "registry"],
    ["‸registry[id] = element", "registry"],
    ["registry.latest ‸= element", "registry"],
    ["a&&e.‸set(t,n)", "e"],
  ])("%s", (code, name) => expect(nameAt(code, "add")).toBe(name));

  test.each(["this.‸set(a, 1)", "load().‸push(1)", "‸add(1); other.set(1, 2)", "a ‸= 1"])(
    "has no name in %s",
    (code) => expect(nameAt(code, "add")).toBeNull(),
  );
});

describe("a local variable that tells nothing", () => {
  test.each([
    ["function f(){let n=‸new Map;n.set(1,2),this._snapshot.elements=n}", "create", "_snapshot.elements"],
    ["function f(e){let n=e.store.rows;n.‸set(1,2)}", "add", "store.rows"],
    ["function f(){let n=this.byId??(this.byId=new Map);n.‸set(1,2)}", "add", "byId"],
    ["function f(){let n=this.#seen;n||(this.#seen=n=‸new Set)}", "create", "#seen"],
    [
      "function f() {\n  const map = ‸new Map()\n  return { size: 1, handlers: map }\n}",
      "create",
      "handlers",
    ],
    ["function f(){let n=‸new Map;return g(n=>{this.other=n}),n}", "create", undefined],
    ["function f(){let n=‸new Map;this.count=n.size}", "create", undefined],
  ])("%s", (code, naming, field) => {
    const { temporary, field: found } = read(code, naming);
    expect([temporary, found]).toEqual([true, field]);
  });

  test.each([
    "const db = ‸new Map(); app.all = db",
    "function f(){const rows=‸new Map;this.all=rows}",
    "function f(){this.n=‸new Map}",
  ])("is not %s", (code) => expect(read(code, "create").temporary).toBeUndefined());
});

test("any code gives a short name or none", () => {
  const piece = fc.constantFrom(
    ..."()[]{}<>=:,.?!|'\"`\\\n ",
    "/*",
    "*/",
    "//",
    "=>",
    "new ",
    "a",
    "set",
    "ref",
  );
  const code = fc.array(piece, { maxLength: 60 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(code, fc.constantFrom("‸new Map", ".‸set(", "‸= 1"), (before, site) => {
      const name = nameAt(before + site, site.includes("new") ? "create" : "add");
      if (name !== null) expect(name).toMatch(/^[\w$#-]{1,80}(\[…\])?$/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
