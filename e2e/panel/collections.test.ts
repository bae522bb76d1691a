import { EventEmitter, once } from "node:events";
import { expect, test } from "vitest";
import { usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

const SHOP = `
  const prices = new Map([["tea", 3], ["jam", 5]]);
  const visited = new Set([1, 2, 3]);
  class Lru extends Map {}
  const recent = new Lru([[1, 1]]);
  const notes = new WeakMap();
  let carts = [];
  function addCart() {
    const cart = new Set(["bag"]);
    carts.push(cart);
  }
  for (let count = 0; count < 4; count++) addCart();`;

test("an untracked site explains itself, and one click tracks it from its first script", async () => {
  const ui = await rig.open(rig.app(SHOP), { tracked: false });
  await ui.text(`Nothing runs on ${rig.server.origin} until you ask`).waitFor();
  expect(await ui.evaluate("'__KEYHOLE__' in window")).toBe(false);
  expect(await ui.button("Hunt…").isDisabled()).toBe(true);

  await ui.button("Track this site").click();
  await expect.poll(() => ui.counts("prices")).toBe("prices|Map|1|2|");

  await ui.button("Site settings").click();
  await ui.button("Stop tracking this site").click();
  await ui.button("Track this site").waitFor();
  await expect.poll(() => ui.evaluate("'__KEYHOLE__' in window").catch(() => true)).toBe(false);
});

test("the table groups by creation site, sorts, filters, and opens positions in Sources", async () => {
  const ui = await rig.open(rig.app(SHOP));
  await expect.poll(ui.names).toEqual(["cart", "visited", "prices", "recent", "notes"]);
  expect(await ui.counts("cart")).toBe("cart|Set|4|4|");
  expect(await ui.counts("recent")).toBe("recent|Lru|1|1|");

  await ui.button("Name").click();
  await expect.poll(ui.names).toEqual(["cart", "notes", "prices", "recent", "visited"]);
  await ui.button("Name").click();
  await expect.poll(ui.names).toEqual(["visited", "recent", "prices", "notes", "cart"]);

  await ui.button("Map").click();
  await expect.poll(ui.names).toEqual(["recent", "prices"]);
  await ui.button("WeakMap").click({ modifiers: ["Shift"] });
  await expect.poll(ui.names).toEqual(["recent", "prices", "notes"]);
  await ui.panel.getByRole("searchbox").fill("app.js:1");
  await expect.poll(ui.names).toEqual(["prices"]);
  await ui.panel.getByRole("searchbox").fill("no such thing");
  await ui.button("Clear filter").click();
  await expect.poll(ui.names).toHaveLength(5);

  await ui.row("visited").getByRole("button", { name: "app.js:2:19" }).click();
  await expect.poll(ui.shownPanel).toBe("sources");
});

test("change, baseline, pause, clear and collect garbage", async () => {
  const ui = await rig.open(rig.app(SHOP));
  await ui.row("prices").waitFor();
  await ui.evaluate(`void prices.set("oil", 7).set("rye", 2)`);
  await expect.poll(() => ui.counts("prices")).toBe("prices|Map|1|4|+2");
  await ui.row("prices").getByRole("img", { name: "From 2 to 4" }).waitFor();

  await ui.button("Mark a baseline").click();
  await expect.poll(() => ui.counts("prices")).toBe("prices|Map|1|4|");
  await ui.evaluate(`prices.delete("tea")`);
  await expect.poll(() => ui.counts("prices")).toBe("prices|Map|1|3|−1");

  await ui.button("Pause updates").click();
  await ui.evaluate(`void visited.add(4)`);
  // This asks the page for its counts, which a paused panel must still not show.
  await ui.button("Collect garbage").click();
  await ui.text("Collected garbage.").waitFor();
  expect(await ui.counts("visited")).toBe("visited|Set|1|3|");
  await ui.button("Resume updates").click();
  await expect.poll(() => ui.counts("visited")).toBe("visited|Set|1|4|+1");

  await ui.button("Clear").click();
  await ui.text("Nothing has changed since Clear").waitFor();
  await ui.evaluate("addCart()");
  await expect.poll(ui.names).toEqual(["cart"]);
  expect(await ui.counts("cart")).toBe("cart|Set|5|5|+1");
  await ui.button("Show cleared").click();
  await expect.poll(ui.names).toHaveLength(5);

  await ui.evaluate("carts = []");
  await ui.button("Collect garbage").click();
  await expect.poll(ui.names).toEqual(["visited", "prices", "recent", "notes"]);
});

test("the details show each instance's entries, the stacks and the size over time", async () => {
  const ui = await rig.open(rig.app(`${SHOP}\ncarts[2].add("hat").add("pen");`));
  await ui.select("cart");
  await expect.poll(ui.entries).toEqual(['0: "bag"', '1: "hat"', '2: "pen"']);
  const details = ui.panel.getByRole("region", { name: "Collection details" });
  await details.getByRole("listitem").filter({ hasText: "addCart" }).getByText("app.js:8").waitFor();
  await details.getByRole("img", { name: "Entries over time, from 6 to 6" }).waitFor();

  const instances = ui.panel.getByRole("grid", { name: "Instances" }).locator("[aria-selected]");
  await expect.poll(() => instances.count()).toBe(4);
  await instances.last().click();
  await expect.poll(ui.entries).toEqual(['0: "bag"']);
});

test("the user's own collections come first, and libraries fold or are filtered away", async () => {
  const { server } = rig;
  const scripts = [
    server.serve(
      "/node_modules/grid/a.js",
      "const cells = new Set([1, 2, 3, 4]); const via = (make) => make()",
    ),
    server.serve("/node_modules/@kit/icons/a.js", "const icons = new Set([1, 2, 3])"),
    server.serve("/node_modules/grid/b.js", "const call = (make) => [1].map(() => via(() => via(make)))"),
  ];
  const tags = scripts.map((url) => `<script src="${url}"></script>`).join("");
  const ui = await rig.open(rig.app("call(function pick() { window.picked = new Set([1]) })", tags));
  await expect.poll(ui.names).toEqual(["picked", "Libraries", "cells", "icons"]);
  expect(await ui.counts("Libraries")).toBe("Libraries|2 sites|2|7|");
  const packages = () => ui.panel.locator("[aria-selected] > [role=gridcell]:last-child").allTextContents();
  expect(await packages()).toEqual(["your code", "2 packages", "grid", "@kit/icons"]);

  await ui.button("Libraries").click();
  await expect.poll(ui.names).toEqual(["picked", "Libraries"]);
  await ui.panel.getByRole("grid", { name: "Collections by creation site" }).focus();
  await ui.press("Enter");
  await ui.panel.getByRole("searchbox").fill("-grid");
  await expect.poll(ui.names).toEqual(["picked", "Libraries", "icons"]);

  await ui.select("picked");
  const stack = () => ui.panel.locator(".stack").first().getByRole("listitem").allTextContents();
  await expect.poll(stack).toEqual(["pickapp.js:1:40", "5 frames in grid", "(anonymous)app.js:1:1"]);
  await ui.button("5 frames in grid").click();
  await expect.poll(async () => (await stack())[2]).toMatch(/^viaa\.js:1:\d+ grid$/);
});

test("positions show as served while a map loads, and a map that cannot be used is named", async () => {
  const { server } = rig;
  const map = {
    version: 3,
    sources: ["slow.ts"],
    sourcesContent: ["\nconst slow = new Map()"],
    mappings: "AACA",
  };
  const gate = new EventEmitter();
  const opened = once(gate, "open");
  server.route("/slow.map", (_, response) => opened.then(() => response.end(JSON.stringify(map))));
  server.serve("/slow.js", "var s=new Map\n//# sourceMappingURL=slow.map");
  server.serve("/broken.js", "var b=new Set\n//# sourceMappingURL=broken.map");
  server.serve("/broken.map", "{");
  const ui = await rig.open(
    server.page('<script src="/slow.js"></script><script src="/broken.js"></script>'),
  );
  await ui.row("…").getByRole("button", { name: "slow.js:1:7" }).waitFor();
  await ui.text("Loading source maps…").waitFor();
  await ui.text("The source map of broken.js is malformed").waitFor();
  await ui.row("b").getByRole("button", { name: "broken.js:1:7 [generated]" }).waitFor();

  gate.emit("open");
  await ui.row("slow").getByRole("button", { name: "slow.ts:2" }).waitFor();
  expect(await ui.text("Loading source maps…").count()).toBe(0);
});
