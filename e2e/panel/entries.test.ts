import { expect, test } from "vitest";
import { usePanelRig } from "./panel-rig.ts";

const rig = usePanelRig();

test("entries read as the engine keeps them: odd keys, properties, living weak keys, and WeakRefs", async () => {
  const ui = await rig.open(
    rig.app(`
      const odd = new Map([["1", "text"], [1, "number"], [NaN, null], [-0, { deep: { list: [7, new Set(["x"])] } }]]);
      odd["slip"] = true;
      const badges = new WeakMap();
      const sessions = new Map();
      const ada = { name: "Ada" }, token = Symbol("token");
      let bob = { name: "Bob" };
      badges.set(ada, 1).set(bob, 2).set(token, 3);
      sessions.set("a", new WeakRef(ada)).set("b", new WeakRef(bob));`),
  );
  await ui.select("odd");
  await expect
    .poll(ui.entries)
    .toEqual([
      ".slip: true not an entry",
      '0: "1" => "text"',
      '1: 1 => "number"',
      "2: NaN => null",
      "3: 0 => {deep: {…}}",
    ]);

  for (const line of [/^3:/, /^value:/, /^deep:/, /^list:/, /^1: Set/])
    await ui.entry(line).locator(".twisty").click();
  await expect.poll(ui.entries).toContain('0: "x"');
  await ui.entry(/^3:/).locator(".twisty").click();
  await expect.poll(ui.entries).toHaveLength(5);

  await ui.select("badges");
  await expect
    .poll(ui.entries)
    .toEqual(['0: {name: "Ada"} => 1', '1: {name: "Bob"} => 2', "2: Symbol(token) => 3"]);

  // Bob is on show, and that must not keep him alive.
  await ui.evaluate("bob = null");
  await ui.button("Collect garbage").click();
  await expect.poll(ui.entries).toEqual(['0: {name: "Ada"} => 1', "1: Symbol(token) => 3"]);

  await ui.select("sessions");
  await expect
    .poll(ui.entries)
    .toEqual(['0: "a" => WeakRef → {name: "Ada"}', '1: "b" => WeakRef → (collected)']);
  await ui.text("2 WeakRefs: 1 alive, 1 dead.").waitFor();
});

test("elements highlight on hover and reveal in Elements; any value can be stored for the Console", async () => {
  const ui = await rig.open(
    rig.app(
      `const labels = new Map([[document.getElementById("save"), "Save"], [document.createElement("aside"), 42n]]);`,
      '<button id="save">Save</button>',
    ),
  );
  await ui.select("labels");
  await expect.poll(ui.entries).toEqual(['0: <button id="save"> => "Save"', "1: <aside> detached => 42n"]);
  const isHighlighted = () => ui.evaluate(`getComputedStyle(save).boxShadow !== "none"`);
  await ui.entry("save").hover();
  await expect.poll(isHighlighted).toBe(true);
  await ui.row("labels").hover();
  await expect.poll(isHighlighted).toBe(false);

  await ui.entry("aside").hover();
  await ui.entry("aside").getByRole("button", { name: "Store as global variable" }).click();
  await ui.text("Stored as temp1").waitFor();
  await ui.button("Store as global variable").first().click();
  await ui.text("Stored as temp2").waitFor();
  expect(await ui.evaluate("[temp1 === 42n, temp2 === labels]")).toEqual([true, true]);

  await ui.entry("save").hover();
  await ui.entry("save").getByRole("button", { name: "Reveal in Elements" }).click();
  await expect.poll(ui.shownPanel).toBe("elements");
});
