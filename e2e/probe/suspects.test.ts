import { expect, test } from "vitest";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

/** Runs `step(n)` on separate occasions for longer than a warm-up lasts, with no client watching. */
async function afterBrowsing(code) {
  const page = await rig.openHtml(`<body><script>\n${code}\n</script>`);
  await page.evaluate(`new Promise((done) => {
    let n = 0;
    const timer = setInterval(() => { step(n); if (++n === 30) done(clearInterval(timer)); }, 110);
  })`);
  return page.findings();
}

test("suspects what keeps growing, and no bounded, warmed-up, weak or garbage collection", async () => {
  const findings = await afterBrowsing(`const history = new Map();
    const lru = new Map(), warm = new Map(), weak = new WeakMap(), pending = new Set(), keys = [], slots = new Set(), views = new Set();
    function step(n) {
      history.set("visit " + n, n);
      history.set("visit 0", n);
      lru.set(n, n);
      if (lru.size > 22) lru.delete(lru.keys().next().value);
      for (let i = 0; i < 10; i++) warm.set((n * 10 + i) % 50, i);
      weak.set(keys[n] = {}, n);
      slots.add({ ref: new WeakRef(keys[n]), n });
      views.add({ parent: new WeakRef(keys[n]), rows: [] });
      if (n === 27) pending.clear(); else pending.add(n);
      const garbage = new Set();
      for (let i = 0; i < 5; i++) garbage.add(document.createElement("p"));
    }`);
  expect(findings.toSorted((a, b) => a.name.localeCompare(b.name))).toMatchObject([
    { kind: "growing-collection", name: "history", count: 30, createdAt: { line: 2 }, grownAt: { line: 5 } },
    { kind: "growing-collection", name: "views", count: 30 },
  ]);
});

test("what grew only while the page started is cleared once somebody uses it, unlike what goes on", async () => {
  const page = await rig.openHtml(`<body><script>
    const commands = new Map(), polls = new Map();
    const repeat = (step) => new Promise((done) => {
      let n = 0;
      const timer = setInterval(() => { step(); if (++n === 22) done(clearInterval(timer)); }, 110);
    });
  </script>`);
  const suspected = async () => (await page.findings()).map(({ name }) => name).sort();
  await page.evaluate("repeat(() => { commands.set({}, 1); polls.set({}, 1); })");
  expect(await suspected()).toEqual(["commands", "polls"]);
  await page.cdp.send("Runtime.evaluate", { expression: "commands.set({}, 1), 0", userGesture: true });
  await page.evaluate("repeat(() => polls.set({}, 1))");
  expect(await suspected()).toEqual(["polls"]);
});

test("a library's own cache is given longer to warm up than one that the user's line fills", async () => {
  const library = `const kinds = new Map(), requests = new Map(), rows = new Map();
    function remember(n) { rows.set(n, n); }
    function showKind(n) { kinds.set(n, n); for (let i = 0; i < 4; i++) requests.set(n * 4 + i, n); }
    //# sourceURL=${rig.server.origin}/node_modules/widgets/index.js`;
  const findings = await afterBrowsing(`(0, eval)(${JSON.stringify(library)});
    function step(n) { remember(n); Promise.resolve(n).then(showKind); }`);
  expect(findings.map(({ count, ownership }) => [count, ownership?.code])).toEqual([
    [120, "dependency"],
    [30, "driven"],
  ]);
});

test("a registry keyed by the program's classes is no suspect, unlike closures or classes that one line makes", async () => {
  const classes = Array.from({ length: 30 }, (_, n) => `class { id = ${n} }`);
  const findings = await afterBrowsing(`const classes = [${classes}];
    const services = new Map(), handlers = new Set(), mixins = new Map(), mostlyData = new Map();
    function step(n) {
      services.set(classes[n], {}).set({ token: n }, {});
      handlers.add(() => n);
      mixins.set(class extends classes[n] {}, n);
      mostlyData.set(classes[n], n).set({}, n).set({}, n).set({}, n);
    }`);
  expect(findings.map(({ name }) => name).sort()).toEqual(["handlers", "mixins", "mostlyData"]);
});

test("blames the line whose entries stay, not the busiest one, start-up's or that of the view in use", async () => {
  const [finding] = await afterBrowsing(`const open = new Set();
    function step(n) {
      open.add("forgotten " + n);
      for (let i = 0; i < 3; i++) { open.add(i); open.delete(i); }
      if (n === 29) for (let row = 0; row < 40; row++) open.add("row " + row);
    }
    for (let icon = 0; icon < 40; icon++) open.add("icon " + icon);`);
  expect(finding).toMatchObject({ name: "open", grownAt: { line: 4 } });
});

test("finds removed elements as keys, as values and inside values, but not attached ones", async () => {
  const page = await rig.openHtml(`<body><script>
    const asKeys = new Map(), asValues = new Map(), inside = new Map(), attached = new Map();
    const add = (tag) => document.body.appendChild(document.createElement(tag));
    for (let n = 0; n < 12; n++) {
      asKeys.set(add("li"), n);
      if (n < 8) asValues.set(n, add("li"));
      if (n < 4) inside.set(n, { root: add("li") });
      attached.set(add("p"), n);
    }
    for (const item of document.querySelectorAll("li")) item.remove();
  </script>`);
  await page.session.refresh();
  expect(await page.session.suspects()).toEqual([]);
  const findings = await page.findings();
  expect(findings.map(({ name, count }) => [name, count])).toEqual([
    ["asKeys", 12],
    ["asValues", 8],
    ["inside", 4],
  ]);
  expect(findings[0].summary).toMatch(
    /^`asKeys` \(page-\d+\.html:2(:\d+)?\) keeps 12 removed `<li>` elements alive\. Added at/,
  );
  expect(findings[0].remedy).toContain("WeakMap");
});

test.each([
  ["kept", ["growing-instances"]],
  ["dropped", []],
])("collections that are %s after each garbage collection", async (variant, kinds) => {
  const page = await rig.openHtml(`<script>
    const views = [];
    function step() { ${variant === "dropped" ? "views.length = 0;" : ""} for (let n = 0; n < 5; n++) views.push(new Map()); }
  </script>`);
  for (let cycle = 0; cycle < 7; cycle++) {
    await page.evaluate("step()");
    await page.collectGarbage();
    await page.session.refresh();
  }
  expect((await page.session.suspects()).map(({ kind }) => kind)).toEqual(kinds);
});

test("a batch of removed elements that outlives one garbage collection is no suspect", async () => {
  const page = await rig.openHtml(`<script>
    window.batch = new Set(Array.from({ length: 12 }, () => document.createElement("li")));
  </script>`);
  const before = await page.session.refresh();
  await page.collectGarbage();
  const after = await page.session.refresh();
  // The engine may have run a collection of its own as well.
  const expected = after.page.gcEpoch - before.page.gcEpoch === 1 ? 0 : 12;
  expect(after.collections.sites).toMatchObject([
    { detachedSurvived: expected, detachedFresh: 12 - expected },
  ]);
  await page.evaluate("batch = null");
  expect(await page.findings()).toEqual([]);
});
