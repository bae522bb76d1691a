import { expect, test } from "vitest";
import { ForcedCollection } from "./forced-collection.ts";

const LISTING = "DOM.enable DOM.getDetachedDomNodes DOM.disable";
const QUERY = "Runtime.queryObjects";

const refuse = () => Promise.reject(new Error("It wasn't found"));

/** The commands of two collections in a row, on a page with a heap of 1 MB. `answers` are by command. */
async function commandsOn(nodes: number, answers = {}) {
  const usual = () => ({
    result: {},
    objects: {},
    usedSize: 1e6,
    metrics: [{ name: "Nodes", value: nodes }],
  });
  const forced = new ForcedCollection();
  const collect = async () => {
    const sent = [];
    await forced.run(
      {
        async send(method) {
          sent.push(method);
          return (answers[method] ?? usual)();
        },
      },
      { call: async () => null },
    );
    return sent.filter((method) => /^DOM|queryObjects/.test(method)).join(" ");
  };
  return [await collect(), await collect()];
}

test("detached nodes are listed and let go of, unless there may be so many that a query is quicker", async () => {
  expect(await commandsOn(500)).toEqual([LISTING, LISTING]);
  expect(await commandsOn(5_000)).toEqual([QUERY, QUERY]);
});

test("a worker gets queries", async () => {
  expect(await commandsOn(0, { "Performance.enable": refuse })).toEqual([QUERY, QUERY]);
});

test("a long listing is not repeated", async () => {
  const answers = { "DOM.getDetachedDomNodes": () => "x".repeat(500_000) };
  expect(await commandsOn(1, answers)).toEqual([LISTING, QUERY]);
});

test.each([
  ["refused", refuse],
  ["never answered", () => new Promise(() => {})],
])("a query takes over from a listing that is %s", async (_, answer) => {
  expect(await commandsOn(1, { "DOM.getDetachedDomNodes": answer })).toEqual([`${LISTING} ${QUERY}`, QUERY]);
});
