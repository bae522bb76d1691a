import { expect, test } from "vitest";
import { readProbe } from "../../cli/check/probe-script.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
const MB = 2 ** 20;
/** Until the page sets `filled`, time races ahead and repays every budget, so that everything is recorded. */
const RACING_CLOCK = `{
  let ahead = 0;
  const now = performance.now.bind(performance);
  performance.now = () => now() + (window.filled ? ahead : (ahead += 20));
}`;

async function heapOf(page) {
  await page.settle();
  await page.collectGarbage();
  return (await page.cdp.send("Runtime.getHeapUsage")).usedSize;
}

test("what the page drops is collected, after it was listed, expanded and highlighted", async () => {
  const page = await rig.openHtml(`<body><script>
    const refs = [];
    const watch = (value) => (refs.push(new WeakRef(value)), value);
    const kept = new Map(), keptWeak = new WeakMap();
    class Owner {
      constructor() {
        this.element = watch(document.body.appendChild(document.createElement("p")));
        this.map = watch(new Map([[watch({}), watch(new Proxy(watch({}), {}))]]));
        this.set = watch(new (watch(class extends Set {}))([this.element]));
        this.weak = watch(new WeakMap().set(watch(Symbol("key")), this));
        kept.set(this.element, this);
        keptWeak.set(this, this.element);
      }
    }
    window.owners = Array.from({ length: 5 }, () => watch(new Owner()));
  </script>`);
  const { client } = page.session;
  for (const { id } of (await page.session.refresh()).collections.sites.flatMap(({ notable }) => notable)) {
    const { rows } = await client.finish("entries", { collection: { instance: id }, offset: 0, limit: 3 });
    for (const handle of rows.flatMap(({ key, value }) => [key.handle ?? [], value?.handle ?? []].flat())) {
      await client.finish("properties", { handle, offset: 0, limit: 10 });
      await client.finish("holders", { handle });
      await client.call("highlight", { handle });
    }
  }
  await client.call("highlight", { handle: null });
  await page.evaluate("owners = null; kept.clear(); document.body.replaceChildren()");
  await expect
    .poll(async () => {
      await page.settle();
      return page.evaluate("refs.filter((ref) => ref.deref()).length + ' of ' + refs.length");
    })
    .toBe("0 of 50");
});

test("its memory levels off over ten million short-lived collections", async () => {
  const page = await rig.openHtml(`<script>
    const kinds = [Map, Set, WeakMap, WeakSet], registry = new WeakMap();
    async function churn(millions) {
      for (let task = 0; task < millions * 100; task++) {
        for (let n = 0; n < 10_000; n++) {
          const made = new kinds[n & 3]();
          if (n % 50 === 0) registry.set(made, n), made.set?.(registry, task), made.add?.(registry);
        }
        await scheduler.yield();
      }
    }
  </script>`);
  const atStart = await heapOf(page);
  await page.evaluate("churn(3)");
  const early = await heapOf(page);
  await page.evaluate("churn(7)");
  const late = await heapOf(page);
  expect(late - early).toBeLessThan(0.5 * MB);
  expect(late - atStart).toBeLessThan(3 * MB);
});

test("with the caps on collections all reached it stays under 6 MB, and names them", async () => {
  const makers = Array.from({ length: CAPS.sites + 100 }, () => "() => new Map(),").join("\n");
  const url = rig.server.page(`<script>
    const makers = [${makers}];
    const all = [], keys = [], weak = Array.from({ length: 6 }, () => new WeakMap());
    for (let n = 0; n < ${CAPS.collections}; n++) {
      all.push(makers[n % makers.length]().set("key " + n, n).set("other", keys[n] = {}).set("last", n));
      weak[n % 6].set(keys[n], n);
    }
    window.filled = true;
  </script>`);
  const bare = await rig.open(url, { probe: false });
  await bare.collectGarbage();
  const { usedSize } = await bare.cdp.send("Runtime.getHeapUsage");
  const page = await rig.open(url, { probe: false, initScript: RACING_CLOCK + (await readProbe()) });
  const used = (await heapOf(page)) - usedSize;
  expect(page.session.state.page.capsReached).toEqual(
    expect.arrayContaining(["collections", "sites", "weakKeys", "entryOrigins"]),
  );
  expect(used).toBeLessThan(6 * MB);
});

test("with every cap reached at once it stays under 20 MB, and names them", async () => {
  const url = rig.server.page(`<body><script src="/e2e/probe/pages/every-cap.js"></script>
    <script>fill(); window.filled = true;</script>`);
  const bare = await rig.open(url, { probe: false });
  await bare.collectGarbage();
  const { usedSize } = await bare.cdp.send("Runtime.getHeapUsage");
  const page = await rig.open(url, { probe: false, initScript: RACING_CLOCK + (await readProbe()) });
  const used = (await heapOf(page)) - usedSize;
  expect(page.session.state.page.capsReached.toSorted()).toEqual(Object.keys(CAPS).sort());
  expect(used).toBeLessThan(20 * MB);
});

test("a preview that thousands of newer ones have displaced says so", async () => {
  const page = await rig.openHtml(
    "<script>const rows = Array.from({ length: 9_000 }, () => ({ id: 1 }))</script>",
  );
  const handles = await page.evaluate("rows.map((row) => __KEYHOLE__.handle(row))");
  const expand = (handle) => page.session.client.finish("properties", { handle, offset: 0, limit: 1 });
  await expect(expand(handles[0])).rejects.toThrow("expired");
  expect(await expand(handles.at(-1))).toMatchObject({ rows: [{ name: "id" }] });
});

test("a site that never stops making collections is counted, and leaves room for the others", async () => {
  const url = rig.server.page(`<script>
    const rows = Array.from({ length: 40_000 }, () => new Map());
    const late = new Set();
    window.filled = true;
  </script>`);
  const page = await rig.open(url, { probe: false, initScript: RACING_CLOCK + (await readProbe()) });
  expect((await page.session.refresh()).collections.sites).toMatchObject([
    { kind: "Map", live: 40_000, estimated: true },
    { kind: "Set", live: 1, estimated: false },
  ]);
});
