import { expect, test } from "vitest";
import { ProbeClient } from "../../core/protocol/probe-client.ts";
import { ValueTreeModel } from "./value-tree-model.ts";

const array = (handle) => [{ name: "list", value: { type: "array", text: "Array(150)", handle } }];

const client = new ProbeClient(async (request) => {
  const { handle, offset, limit } = JSON.parse(request).params;
  if (handle !== 1) return JSON.stringify({ page: "p", error: "It was collected." });
  const rows = Array.from({ length: Math.min(limit, 150 - offset) }, (_, index) => ({
    name: `${offset + index}`,
    value: { type: "number", text: "0" },
  }));
  return JSON.stringify({ page: "p", result: { total: 150, rows } });
});

function unfolded(nodes) {
  const model = new ValueTreeModel(client);
  model.toggle(model.rows(nodes)[0].path, nodes[0]);
  return model;
}

test("a long value comes in pages, each primitive knowing its place", async () => {
  const model = unfolded(array(1));
  const last = () => model.rows(array(1)).at(-1);
  await expect.poll(() => last().message).toBe("Show more (50 items left)");
  last().loadMore();
  await expect.poll(() => last().node?.ref).toEqual({ owner: 1, property: 149 });
});

test("another object in the same place does not inherit what was unfolded", async () => {
  const model = unfolded(array(1));
  await expect.poll(() => model.rows(array(1))).toHaveLength(102);
  expect(model.rows(array(2))).toHaveLength(1);
});

test("a value that is gone says so", async () => {
  const model = unfolded(array(2));
  await expect.poll(() => model.rows(array(2))[1].message).toBe("It was collected.");
});
