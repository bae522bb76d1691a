import { expect, test } from "vitest";
import { readProbe, readReader } from "../../cli/check/probe-script.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { BROWSED, BROWSED_LEAKS, browse, pageWith, risingSites } from "./resource-page.ts";

const rig = useProbeRig();
const ZONE = '<script src="/node_modules/zone.js/bundles/zone.umd.js"></script>';

test.each([
  ["a plain page", ""],
  ["a page with zone.js", ZONE],
])("on %s, what piles up while nobody watches is suspected, and nothing else", async (_, before) => {
  const page = await rig.openHtml(`<body>${before}<script>${BROWSED}</script>`);
  await page.evaluate(browse());
  const findings = await page.findings();
  expect(findings.map(({ kind, name }) => `${kind} ${name}`).toSorted()).toEqual(BROWSED_LEAKS);
  const own = findings.map(({ growthStack }) => growthStack.find(({ library }) => !library)?.line);
  expect(own.toSorted()).toEqual([2, 3, 4, 5, 6, 7, 8]);
  expect(findings.find(({ kind }) => kind === "event-listeners")?.summary).toMatch(
    /has \d+ listeners never removed.* The removal at page-\d+\.html:2:\d+ misses, because its `capture` differs\. Added at/,
  );
  expect(page.errors).toEqual([]);
});

test("listeners that were seen to go are no suspect when they come back", async () => {
  const page = await rig.openHtml(`<script>
    const rows = [];
    function step() { const on = () => {}; addEventListener("scroll", on); rows.push(on); }
  </script>`);
  await page.evaluate("for (let n = 0; n < 6; n++) step()");
  await page.session.refresh();
  await page.evaluate('rows.splice(0).forEach((on) => removeEventListener("scroll", on))');
  await page.session.refresh();
  await page.evaluate(browse());
  expect(await page.findings()).toEqual([]);
  expect(page.session.state.resources.sites).toMatchObject([{ live: 12, hasFallen: true }]);
});

test("a leak has its line though a passing listener of its type follows each, and an earlier pile fell", async () => {
  const page = await rig.openHtml(`<script>
    const listen = (on = () => {}) => (addEventListener("scroll", on), () => removeEventListener("scroll", on));
    function step() { listen(); listen()(); }
    const stops = [listen(), listen()];
  </script>`);
  await page.session.refresh();
  await page.evaluate("stops.forEach((stop) => stop())");
  await page.session.refresh();
  await page.evaluate(browse());
  expect(await page.findings()).toMatchObject([
    { name: "scroll on window", count: 12, grownAt: { line: 2 } },
  ]);
});

test("timeouts that fire once are told from loops, and a hunt can reach their callbacks", async () => {
  const page = await rig.openHtml(
    pageWith(
      "const cache = new Set()",
      "const key = {}; cache.add(key); setTimeout(function evict() { cache.delete(key) }, 300_000)",
    ),
  );
  expect(await risingSites(page)).toMatchObject([
    { kind: "timeouts", expires: true, evidence: expect.stringContaining("expires after 5 min") },
  ]);
  const pending = await page.evaluate(
    `__KEYHOLE__.toolkit.readerTools.heldResources().filter(({ delay }) => delay > 1000).map(({ callback, delay }) => callback.name + delay).join()`,
  );
  expect(pending).toBe(Array(5).fill("evict300000").join());
});

test("listeners on what the page keeps are a consequence, and those on a lasting socket a leak", async () => {
  const page = await rig.openHtml(
    pageWith(
      'const kept = [], channel = new BroadcastChannel("a")',
      `const row = document.createElement("li"); kept.push(row); row.addEventListener("click", () => {}); channel.addEventListener("message", () => row)`,
    ),
  );
  expect((await risingSites(page)).map(({ name, role }) => `${name}: ${role}`).toSorted()).toEqual([
    "click on <li>: held",
    "message on BroadcastChannel: holder",
  ]);
});

test("a hunt's stacks reach past forty frames of a library, for resources and collections", async () => {
  const page = await rig.openHtml(
    pageWith(
      "const seen = new Set(); function pipe(depth) { if (depth) return void pipe(depth - 1); addEventListener('resize', () => {}); seen.add({}) }",
      "pipe(40)",
    ),
  );
  const [{ frames }] = await risingSites(page);
  const [{ notable }] = page.session.state.collections.sites;
  const added = await page.session.trace(notable[0].addStack, "add");
  expect([frames[41].line, added.frames[41].line]).toEqual([3, 3]);
});

test("a worker's own timers and listeners are counted", async () => {
  const page = await rig.openHtml("<body>");
  const source = `${await readProbe()};
    for (let n = 0; n < 3; n++) { setInterval(() => {}, 1e6); addEventListener("message", () => n); }
    ${await readReader()};
    __KEYHOLE__.call('{"method":"thorough","params":{"on":true}}');
    let rows = null;
    while (!rows) rows = JSON.parse(__KEYHOLE__.call('{"method":"resources","params":{}}')).result;
    postMessage(rows.map(({ kind, target, live }) => [kind, target, live].join()).sort());`;
  const rows = await page.evaluate(
    `new Promise((done, fail) => Object.assign(new Worker(URL.createObjectURL(new Blob([${JSON.stringify(source)}]))), { onmessage: ({ data }) => done(data), onerror: ({ message }) => fail(message) }))`,
  );
  expect(rows).toEqual(["interval,,3", "listener,self,3"]);
});

test.each([
  ["listen(() => {});", 1],
  ["listen(() => {})();", 0],
])(
  "a clean-up that is returned and dropped is the remedy, at the line that drops it: %s",
  async (call, count) => {
    const page = await rig.openHtml(`<script>
    function listen(onKey) { addEventListener("keyup", onKey); return () => removeEventListener("keyup", onKey); }
    function step() { ${call} }
  </script>`);
    await page.evaluate(browse());
    const dropped = {
      remedy: expect.stringMatching(/clean-up \(.*:2:\d+\), which the call at .*:3:\d+ drops/),
      excerpt: { line: 3 },
    };
    expect(await page.findings()).toMatchObject(Array(count).fill(dropped));
  },
);
