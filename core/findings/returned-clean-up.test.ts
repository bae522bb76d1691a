import { expect, test } from "vitest";
import { createTraceResolver } from "../sources/trace-resolver.ts";
import { adviceOnReturnedCleanUp } from "./returned-clean-up.ts";

/** `acquiring` is line 1 and `calling` line 2. `^` is where the engine places a call, the innermost last. */
async function remedyFor(kind, acquiring: string, calling = "function mount() { stops.push(^listen()) }") {
  const lines = [acquiring, calling];
  const resolver = createTraceResolver(async () => lines.join("\n").replaceAll("^", ""));
  const stack = lines.flatMap((line, index) =>
    [...line.matchAll(/\^/g)]
      .map((mark, before) => `    at https://site.test/app.js:${index + 1}:${mark.index - before + 1}`)
      .reverse(),
  );
  const { frames } = await resolver.resolve(stack.join("\n"), "add");
  return (await adviceOnReturnedCleanUp(kind, frames, resolver))?.remedy;
}

const LISTEN =
  'function listen(f) { document.^addEventListener("keyup", f); return () => document.removeEventListener("keyup", f) }';

test.each([
  ["listener", LISTEN],
  ["listener", "function listen(n,e,t){return n.^addEventListener(e,t),()=>n.removeEventListener(e,t)}"],
  ["listener", "const listen=e=>(q.^addListener(e),()=>{q.removeListener(e)});"],
  [
    "interval",
    "const listen = () => { const id = ^setInterval(f); function stop() { clearInterval(id) } return stop };",
  ],
  ["entry", "function listen(f) { this.all.^add(f); return () => this.all.delete(f) }"],
  ["entry", "function listen(e){return t.^push(e),()=>{t=t.filter(n=>n!==e)}}"],
  ["worker", "const a = { listen() { const w = ^new Worker(u), end = () => w.terminate(); return end } };"],
])("a returned clean-up of a %s is found in %s", async (kind, source) => {
  expect(await remedyFor(kind, source)).toMatch(
    /^The function returns a clean-up \(app.js:1:\d+\), which has not run/,
  );
});

test.each([
  LISTEN.replace('removeEventListener("keyup"', 'removeEventListener("keydown"'),
  LISTEN.replace("return", "const stop ="),
  LISTEN.replace("return () =>", "later(() => { return () =>").replace(/}$/, "}) }"),
  LISTEN.replace("document.removeEventListener", "clearInterval"),
])("none is found in %s", async (source) => {
  expect(await remedyFor("listener", source)).toBeUndefined();
});

test.each([
  ["function mount() { ^listen(f); }", true],
  ["function mount(){return a(),b&&^listen(f),c}", true],
  ["const mount = () => ^listen(f);", false],
  ["function mount() { const stop = ^listen(f); }", false],
  ["function mount(){return a(),^listen(f)}", false],
])("the caller %s drops it: %s", async (calling, drops) => {
  expect(/which the call at app.js:2:\d+ drops/.test(await remedyFor("listener", LISTEN, calling))).toBe(
    drops,
  );
});

test.each([
  `async ${LISTEN}`,
  LISTEN.replace("function listen(f) {", "const listen = async (f) => { await g;"),
])("an async function's is a promise: %s", async (source) => {
  expect(await remedyFor("listener", source)).toContain("it is `async`");
  expect(await remedyFor("listener", source, "async function mount() { await ^listen() }")).toContain(
    "drops",
  );
});

test("one for what an inline callback acquires is found in the function around that", async () => {
  const source = `function listen(f) { types.^forEach((t) => ^addEventListener(t, f)); return () => types.forEach((t) => removeEventListener(t, f)) }`;
  expect(await remedyFor("listener", source, "function mount() { ^listen(f); }")).toMatch(
    /returns a clean-up .* which the call at app.js:2:\d+ drops/,
  );
  const elsewhere = `function listen(f) { types.^forEach(add); return () => removeEventListener(t, f) } function add(t) { ^addEventListener(t, f) }`;
  expect(await remedyFor("listener", elsewhere)).toBeUndefined();
});

test("a clean-up of another holder is none of this entry's", async () => {
  expect(
    await remedyFor("entry", "function listen(f) { all.^add(f); return () => some.delete(f) }"),
  ).toBeUndefined();
});

/** The last line is the user's, and those before it a library's. */
async function adviceFromLibrary(kind, ...functions: [name: string, line: string][]) {
  const urlOf = (index) =>
    `https://site.test/${index < functions.length - 1 ? "node_modules/kit/" : ""}${index}.js`;
  const files = new Map(functions.map(([, line], index) => [urlOf(index), line.replace("^", "")]));
  const resolver = createTraceResolver(async (url) => files.get(url) ?? null);
  const stack = functions.map(
    ([name, line], index) => `    at ${name} (${urlOf(index)}:1:${line.indexOf("^") + 1})`,
  );
  const { frames } = await resolver.resolve(stack.join("\n"), "add");
  return adviceOnReturnedCleanUp(kind, frames, resolver);
}

const DROPS = ["mount", "function mount() { ^follow(f); }"];

test.each([
  "function follow(f) { return ^listen(f) }",
  "function follow(f) { const stop = ^listen(f); log(); return stop }",
  "const follow=e=>(a(),^listen(e));",
])("a clean-up that %s hands on is the user's to keep", async (source) => {
  const advice = await adviceFromLibrary("listener", ["listen", LISTEN], ["follow", source], DROPS);
  expect(advice.remedy).toMatch(/^`follow` returns a clean-up \(0.js:1.*which the call at 2.js:1.* drops/);
  expect(advice.receivedAt.library).toBe(false);
});

test("only a clean-up that a library was given speaks of a component", async () => {
  const keeps = "function mount() { stops.push(^listen(f)) }";
  const byLibrary = await adviceFromLibrary("listener", ["listen", LISTEN], ["commit", keeps], DROPS);
  expect(byLibrary.remedy).toMatch(/has not run. .* its component may never be unmounted.$/);
  const byUser = await adviceFromLibrary("listener", ["listen", LISTEN], ["mount", keeps]);
  expect(byUser.remedy).toMatch(/has not run. See that it is called on teardown.$/);
});

test("a clean-up that the library drops is not the user's to keep", async () => {
  const source = "function follow(f) { ^listen(f); return f }";
  const advice = await adviceFromLibrary("listener", ["listen", LISTEN], ["follow", source], DROPS);
  expect(advice.receivedAt.library).toBe(true);
});

test.each([
  ["() => observer.disconnect()", true],
  ["(target) => observer.unobserve(target)", false],
  ["() => observer.takeRecords()", false],
])(
  "what the library's outermost function returns, %s, ends its helpers' work: %s",
  async (returned, ends) => {
    const advice = await adviceFromLibrary(
      "observer",
      ["start", "function start() { observer.^observe(a) }"],
      ["follow", `function follow() { ^start(); return ${returned} }`],
      DROPS,
    );
    expect(advice?.remedy.startsWith("`follow` returns a clean-up") ?? false).toBe(ends);
  },
);
