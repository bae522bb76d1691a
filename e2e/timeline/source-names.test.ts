import { expect, test } from "vitest";
import { shortPosition } from "../../core/sources/positions.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
const SHOP = "e2e/timeline/fixtures/shop/main.ts";

/** The traces of each collection's creation and last addition, by the name read at its creation. */
async function tracesOf(html) {
  const { session } = await rig.openHtml(html);
  const traces = {};
  for (const site of (await session.refresh()).collections.sites) {
    const created = await session.trace(site.stack, "create");
    traces[created.name] = { created, added: await session.trace(site.notable[0]?.addStack ?? null, "add") };
  }
  return traces;
}

const shop = async (build) => tracesOf(`<script src="${await rig.server.bundle(SHOP, { build })}"></script>`);
const lines = ({ frames }) => frames.map((frame) => `${frame.functionName} ${shortPosition(frame)}`.trim());

test.each([
  ["an external map", { sourcemap: true }],
  ["an inline map", { sourcemap: "inline" }],
])("a minified bundle with %s reads as its TypeScript source", async (_, build) => {
  const traces = await shop(build);
  expect(Object.keys(traces)).toEqual(
    expect.arrayContaining(["#reserved", "prices", "targetMap", "depsMap"]),
  );
  expect(traces["#reserved"].added.name).toBe("#reserved");
  expect(traces.prices.added.name).toBe("prices");

  const { created, added } = traces.openBaskets;
  expect(lines(created)[0]).toBe("basket.ts:12");
  expect(added.name).toBe("openBaskets");
  expect(lines(added).slice(0, 3)).toEqual(["remember basket.ts:15", "new Basket basket.ts:8", "main.ts:7"]);
  expect(added.frames[0]).toMatchObject({ url: expect.stringMatching(/bundle\.js$/), library: false });

  const vueFrames = traces.depsMap.created.frames;
  expect(vueFrames[0]).toMatchObject({ functionName: "track", library: true });
  expect(shortPosition(vueFrames.find((frame) => !frame.library))).toBe("main.ts:5");
});

test("a map without sources still restores mangled names", async () => {
  const traces = await shop({ rolldownOptions: { output: { sourcemapExcludeSources: true } } });
  expect(traces.openBaskets.added.name).toBe("openBaskets");
  expect(lines(traces.openBaskets.added)[0]).toBe("remember basket.ts:15");
});

test("without a map, a minified bundle keeps its served positions and property names", async () => {
  const { prices } = await shop({ sourcemap: false });
  expect(prices.added.name).toBe("prices");
  expect(lines(prices.created)[0]).toMatch(/bundle\.js:\d+:\d+$/);
});

test("inline scripts are read from the document, and evaluated code is placed at its eval", async () => {
  const traces = await tracesOf(`<script>const first = new Map()</script>
    <script>
      const second = new Set();
      second.add(1);
      const third = eval("new WeakSet()");
    </script>`);
  expect(Object.keys(traces).sort()).toEqual(["first", "null", "second"]);
  expect(traces.second.added).toMatchObject({ name: "second", frames: [{ line: 4, column: 14 }] });
  expect(traces.null.created.frames[0].line).toBe(5);
});
