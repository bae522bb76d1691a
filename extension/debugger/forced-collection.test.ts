import { expect, test } from "vitest";
import { forceCollection } from "./forced-collection.ts";

/** The commands that collected, on a page with a heap of 10 MB. */
async function collectorsOn({ nodes, lacks = "" }) {
  const sent = [];
  await forceCollection({
    async send(method) {
      if (method === lacks) throw new Error(`'${method}' wasn't found`);
      sent.push(method);
      return { result: {}, usedSize: 10e6, metrics: [{ name: "Nodes", value: nodes }] };
    },
  });
  return sent.filter((method) => /^DOM|queryObjects/.test(method)).join(" ");
}

test("detached nodes are listed and let go of, unless there may be so many that a query is quicker", async () => {
  expect(await collectorsOn({ nodes: 5_000 })).toBe("DOM.enable DOM.getDetachedDomNodes DOM.disable");
  expect(await collectorsOn({ nodes: 50_000 })).toBe("Runtime.queryObjects");
});

test("a worker, and a browser that cannot list them, get a query", async () => {
  expect(await collectorsOn({ lacks: "Performance.enable" })).toBe("Runtime.queryObjects");
  expect(await collectorsOn({ nodes: 1, lacks: "DOM.getDetachedDomNodes" })).toBe(
    "DOM.enable DOM.disable Runtime.queryObjects",
  );
});
