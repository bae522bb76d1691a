import { describe, expect, test } from "vitest";
import { readReader } from "../../cli/check/probe-script.ts";
import { conclusionOf } from "../../core/audit/verdicts.ts";
import { ProbeClient, sendByEvaluating } from "../../core/protocol/probe-client.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { answers, audit, NATIVE_ANSWERS } from "./audit-page.ts";

const rig = useProbeRig();

/** Every instance keeps its keys in one Set, where a test can count what an audit left. */
const SHARED_STORE = `<script>
  const allKeys = new Set();
  class SharedStore extends WeakMap {
    set(key, value) { allKeys.add(key); return super.set(key, value); }
    delete(key) { allKeys.delete(key); return super.delete(key); }
  }
</script>`;

describe("subjects", () => {
  test("an instance in use is audited through its constructor, untouched, under a strict CSP", async () => {
    const script = rig.server.serve(
      "/store.js",
      `class Store extends Map {} window.inUse = new Store([[1, 2]]); inUse.set = () => { throw 1 };`,
    );
    const page = await rig.open(
      rig.server.page(`<script src="${script}"></script>`, {
        "content-security-policy": "script-src 'self'",
      }),
    );
    const { subject } = await audit(page, {
      label: "inUse",
      handle: await page.evaluate("__KEYHOLE__.handle(inUse)"),
    });
    expect(answers(subject)).toBe("No | No | No | Yes | None | Work | O(1)");
    expect(await page.evaluate("[...inUse]")).toEqual([[1, 2]]);
  });

  test("a set has no values to judge", async () => {
    const { subject } = await audit(await rig.openHtml(""), "() => new WeakSet(); ");
    expect(answers(subject)).toBe("Yes | No values | No values | No values | None | Work | O(1)");
  });

  test("a bounded cache keeps some keys", async () => {
    const page = await rig.openHtml(`<script>class Recent extends Map {
      set(key, value) { if (this.size === 300) this.delete(this.keys().next().value); return super.set(key, value); }
    }</script>`);
    const { subject } = await audit(page, "Recent");
    expect(subject.survival.keys).toEqual({ made: 1_000, freed: 700 });
    expect(conclusionOf(subject).answer).toBe("Keeps some keys.");
  });

  test("a slow store is timed only as far as the time box allows", async () => {
    const page = await rig.openHtml(`<script>class Slow extends WeakMap {
      count = 0;
      set(key, value) {
        if (++this.count > 1000) for (const end = performance.now() + 5; performance.now() < end; );
        return super.set(key, value);
      }
    }</script>`);
    const { subject } = await audit(page, "Slow");
    expect(subject.lookups.map(({ keys }) => keys)).toEqual([100, 300, 1_000]);
  });

  test("what cannot be audited gets a sentence that says why, and the page no error", async () => {
    const page = await rig.openHtml(`<script>
      class Picky { constructor(options) { if (!options) throw new RangeError("options are required"); } }
      const singleton = { set() {}, get() {} };
    </script>`);
    for (const [subject, message] of [
      [
        "Picky",
        "`Picky` threw `RangeError: options are required` when called with no arguments. If it needs some, type a factory",
      ],
      ["() => { throw Object.create(null) }", "threw `a value that cannot be printed`"],
      ["Missing", "`Missing` threw `ReferenceError: Missing is not defined`"],
      ["new Map(", "`new Map(` is not one expression: `SyntaxError"],
      ["window.missing", "is of type `undefined`"],
      ["Date", "has neither `set` and `get`"],
      ["singleton", "has no constructor from which to make a fresh one"],
      ["() => singleton", "gives the same object each time"],
      ["() => ({ ...singleton })", "does not find an entry that was just added"],
      [
        "() => ({ get() {}, set() { throw new TypeError('strings only') } })",
        "threw `TypeError: strings only`",
      ],
      [{ label: "Gone", handle: 1e9 }, "`Gone` is no longer in the page"],
    ]) {
      await expect(audit(page, subject)).rejects.toThrow(message);
    }
    expect(page.errors).toEqual([]);
  });
});

describe("evidence", () => {
  test("without a garbage collection there is no verdict on memory, and the rest is still measured", async () => {
    const page = await rig.openHtml("");
    // The engine may collect of its own accord; the audit must not rely on what the probe did not see.
    const client = { call: async () => ({ gcEpoch: 0 }) };
    const { subject } = await audit(page, "Map", {
      client,
      context: { evaluate: page.evaluate, collectGarbage: async () => {} },
    });
    expect(answers(subject)).toBe(`${"Not measured | ".repeat(4)}None | Work | O(1)`);
    expect(conclusionOf(subject).answer).toBe("No verdict on memory.");
  });

  test("nor is there one when even the native WeakMap frees nothing", async () => {
    const page = await rig.openHtml(
      "<script>WeakRef = class { constructor(target) { this.deref = () => target; } }</script>",
    );
    expect((await audit(page, "WeakMap")).subject.survival).toBeNull();
  });

  test("a page paused at a breakpoint is measured too", async () => {
    const page = await rig.openHtml("");
    await page.cdp.send("Debugger.enable");
    const paused = new Promise((resolve) => page.cdp.on("Debugger.paused", resolve));
    await page.evaluate("void setTimeout(() => { debugger })");
    await paused;
    const evaluate = async (expression) =>
      (await page.cdp.send("Runtime.evaluate", { expression, returnByValue: true })).result.value;
    // As the extension does it.
    const collectGarbage = async () => {
      const { result } = await page.cdp.send("Runtime.evaluate", { expression: "({})" });
      await page.cdp.send("Runtime.queryObjects", { prototypeObjectId: result.objectId });
    };
    const client = new ProbeClient(sendByEvaluating(evaluate, readReader));
    const { subject } = await audit(page, "WeakMap", { client, context: { evaluate, collectGarbage } });
    expect(answers(subject)).toBe(NATIVE_ANSWERS);
    await page.cdp.send("Debugger.resume");
  });

  test("a forged reply is refused", async () => {
    const page = await rig.openHtml("");
    const evaluate = async (script) =>
      script.endsWith('("readTraits")') ? { done: true, result: { marks: 1 } } : page.evaluate(script);
    await expect(audit(page, "Map", { context: { ...page, evaluate } })).rejects.toThrow(
      "refused the audit's reply",
    );
  });
});

describe("what it leaves", () => {
  test("no global, no entry, no instance and nothing in the panel's views", async () => {
    const page = await rig.openHtml(`${SHARED_STORE}<script>
      const instances = [];
      function Watched() { const store = new SharedStore(); instances.push(new WeakRef(store)); return store; }
    </script>`);
    const look = async () => {
      const { collections, shims } = await page.settle();
      const sites = collections.sites.map(({ id, live, entries }) => ({ id, live, entries }));
      return {
        sites,
        shims: shims.shims.length,
        globals: await page.evaluate("Reflect.ownKeys(window).map(String)"),
      };
    };
    const before = await look();
    const fractions = [];
    const result = await audit(page, "Watched", { onProgress: ({ fraction }) => fractions.push(fraction) });

    expect(answers(result.subject)).toBe("No | No | No | Yes | None | Work | O(1)");
    expect(fractions.length).toBeGreaterThan(10);
    expect(fractions.filter((fraction, index) => fraction < fractions[index - 1] - 1e-9)).toEqual([]);
    expect(await look()).toEqual(before);
    expect(await page.evaluate("[allKeys.size, instances.filter((ref) => ref.deref()).length]")).toEqual([
      0, 0,
    ]);
    expect(await page.findings()).toEqual([]);
  });

  test("jQuery's cache is as it was, though the keys were collected", async () => {
    const page = await rig.openHtml(
      `<body><script src="/node_modules/jquery1/dist/jquery.js"></script><script>$(document.body).data("own", 1)</script>`,
    );
    const before = await page.evaluate("Object.keys(jQuery.cache)");
    expect((await audit(page, "jQuery")).subject.survival.values.freed).toBe(0);
    expect(await page.evaluate(`[Object.keys(jQuery.cache), $(document.body).data("own")]`)).toEqual([
      before,
      1,
    ]);
  });

  test("a store that cannot delete is reported", async () => {
    const page = await rig.openHtml(
      `<script>const all = new Map(); const Hoard = () => ({ set: (key, value) => all.set(key, value), get: (key) => all.get(key) })</script>`,
    );
    expect((await audit(page, "Hoard")).leftBehind).toBe(2_200);
  });

  test("cancelling deletes what was added", async () => {
    const page = await rig.openHtml(SHARED_STORE);
    const controller = new AbortController();
    let most = 0;
    const evaluate = async (script) => {
      const reply = await page.evaluate(script);
      most = Math.max(most, await page.evaluate("allKeys.size"));
      if (most > 3_000) controller.abort();
      return reply;
    };
    await expect(
      audit(page, "SharedStore", { signal: controller.signal, context: { ...page, evaluate } }),
    ).rejects.toHaveProperty("name", "AbortError");
    expect(most).toBeLessThan(100_000);
    expect(await page.evaluate("allKeys.size")).toBe(0);
  });

  test("an audit whose panel has closed cleans up by itself", async () => {
    const page = await rig.openInPlaywright(rig.server.page(SHARED_STORE));
    await page.page.clock.install();
    let isClosed = false;
    const context = {
      evaluate: (script) => (isClosed ? Promise.reject(new Error("closed")) : page.evaluate(script)),
      async collectGarbage() {
        await page.collectGarbage();
        isClosed = true;
      },
    };
    await expect(audit(page, "SharedStore", { context })).rejects.toThrow("closed");
    expect(await page.evaluate("allKeys.size")).toBeGreaterThan(1_000);
    await page.page.clock.runFor(61_000);
    await expect.poll(() => page.evaluate("allKeys.size")).toBe(0);
  });

  test("a reload ends it with a reason", async () => {
    const page = await rig.openInPlaywright(rig.server.page(""));
    const context = { evaluate: page.evaluate, collectGarbage: async () => void (await page.page.reload()) };
    await expect(audit(page, "Map", { context })).rejects.toThrow("The page was reloaded or left.");
  });
});

test("it works with all four native collections hidden", async () => {
  const page = await rig.openHtml(`<script src="/node_modules/es6-collections/index.js"></script>`, {
    initScript: `for (const kind of ["Map", "Set", "WeakMap", "WeakSet"]) __KEYHOLE__.hide(kind)`,
  });
  const { subject, native } = await audit(page, "WeakSet");
  expect(answers(subject)).toBe("No | No values | No values | No values | None | Work | O(n)");
  expect(answers(native)).toBe(NATIVE_ANSWERS);
});
