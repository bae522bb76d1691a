import { beforeEach, describe, expect, test } from "vitest";
import { bundleOf } from "../components/builds.ts";
import { axeViolations } from "../support/devtools.ts";
import { useBoardRig } from "./board-rig.ts";
import { importLargeReport } from "./large-report.ts";

const rig = useBoardRig();

const role = (name, label) => rig.tools.panel.getByRole(name, { name: label, exact: true });
const text = (shown) => rig.tools.panel.getByText(shown, { exact: true });
const press = (key) => rig.tools.frontend.keyboard.press(key);
const filter = () => role("searchbox", "Filter directives and events");
const details = () => role("region", "Binding details");
const linesOf = async (label) =>
  (await role("list", label).getByRole("listitem").allInnerTexts()).map((line) => line.replace(/\s+/g, " "));

/** The given columns of a table's rows, a line for each row. */
function table(label, ...titles) {
  return role("grid", label).evaluate((grid, titles) => {
    const [header, ...rows] = [...grid.querySelectorAll("[role=row]")].map((row) =>
      [...row.children].map((cell) => cell.textContent),
    );
    return rows.map((row) => titles.map((title) => row[header.indexOf(title)]).join(" "));
  }, titles);
}

const log = () => table("Events", "Event", "Directive");
const NESTED = ["load list", "load card", "load clock", "unload clock", "unload card", "unload list"];
const PLAYED = [...NESTED.slice(0, 3), "alter card", "alter card", ...NESTED.slice(3), "load card"];

const selectEvent = (index) =>
  role("grid", "Events")
    .getByRole("row")
    .nth(index + 1)
    .click();
const ruler = () => rig.tools.panel.locator(".timeline-ruler").innerText();

/** Where the first line of bars in a lane changes colour, in the coordinates of DevTools' window. */
async function runsIn(lane) {
  const canvas = rig.tools.panel.locator("canvas");
  const box = await canvas.boundingBox();
  const y = (await role("application", "Timeline").getByText(lane, { exact: true }).boundingBox()).y + 9;
  const runs = await canvas.evaluate((element, y) => {
    const names = ["--bar-loaded", "--bar-unloaded", "--text", "--error"];
    const colours = names.map((name) => {
      element.style.color = `var(${name})`;
      return getComputedStyle(element).color;
    });
    const { data } = element.getContext("2d").getImageData(0, y, element.width, 1);
    const runs = [];
    for (let x = 0; x < element.width; x++) {
      const [r, g, b, alpha] = data.slice(x * 4, x * 4 + 4);
      const mark =
        alpha === 255 && ["loaded", "unloaded", "tick", "error"][colours.indexOf(`rgb(${r}, ${g}, ${b})`)];
      if (mark && runs.at(-1)?.mark === mark) runs.at(-1).to = x;
      else if (mark) runs.push({ mark, from: x, to: x });
    }
    return runs;
  }, y - box.y);
  return runs.map(({ mark, from, to }) => ({ mark, from: box.x + from, to: box.x + to, y }));
}

const marksIn = async (lane) => (await runsIn(lane)).map(({ mark }) => mark);
const CARD_MARKS = ["unloaded", "tick", "unloaded", "error", "unloaded", "loaded"];

async function drag(from, to, y) {
  const { mouse } = rig.tools.frontend;
  await mouse.move(from, y);
  await mouse.down();
  await mouse.move(to, y, { steps: 3 });
  await mouse.up();
}

test("a page without directives says what is watched", async () => {
  await role("tab", "Directives").click();
  await role("heading", "No directives yet").waitFor();
  expect(await axeViolations(rig.tools.panel)).toEqual([]);
});

test("frameworks that cannot be seen, and adapters that failed, are named", async () => {
  await rig.tools.goto(
    rig.server.page(`<body><script>
      window.Vue = { version: "2.7.16" };
      document.dispatchEvent(new CustomEvent("alpine:init"));
      const handler = () => {};
      handler.bind(handler, document.body, { type: "odd", modifiers: null }, { Alpine: {} })();
    </script>`),
  );
  await rig.tools.panel.getByRole("note").getByText("Cannot see Vue. Vue 2 is not watched.").waitFor();
  await rig.tools.panel.getByRole("alert").getByText("Stopped watching Alpine. The adapter turned").waitFor();
});

describe("on a page with nested directives", () => {
  beforeEach(async () => {
    await rig.tools.goto(rig.server.page(""));
    await role("tab", "Directives").click();
    await role("heading", "No directives yet").waitFor();
    await rig.play();
    await expect.poll(log).toEqual(PLAYED);
  });

  test("the list counts, the log tells and filters each event, and the timeline works by keyboard", async () => {
    await expect
      .poll(() =>
        table("Directives", "Directive", "Live", "Loads", "Alters", "Unloads", "Errors", "Defined at"),
      )
      .toEqual([
        "list 0 1 0 1 0 board.html:10:5",
        "card 1 2 2 1 1 board.html:11:5",
        "clock 0 1 0 1 0 board.html:26:5",
        "unused 0 0 0 0 0 board.html:32:5",
      ]);
    const rows = await table("Events", "Time", "Element", "Matched by", "Options", "Duration", "Error");
    expect(rows[0]).toMatch(/^\d+\.\d{3} s <ul.*> class .*\d ms $/);
    expect(rows[1]).toContain("attribute width: 100, height: 20");
    expect(rows[4]).toMatch(/width: 150 → -1 .*A card has no negative width$/);

    await press("Control+f");
    await filter().fill("negative");
    await expect.poll(log).toEqual(["alter card"]);
    expect(await table("Directives", "Directive")).toEqual(["card"]);
    await filter().fill("");
    await role("button", "Unload").click();
    await expect.poll(log).toEqual(NESTED.slice(3));
    await role("grid", "Directives").getByText("unused").click();
    await text("0 of 9 events").waitFor();
    await role("button", "Show all events").click();
    await expect.poll(log).toEqual(PLAYED);

    await role("application", "Timeline").focus();
    await press("ArrowDown");
    await details().getByRole("heading", { name: /^list/ }).waitFor();
    await press("End");
    await details()
      .getByRole("heading", { name: /^clock/ })
      .waitFor();
    for (const key of [..."wwwwwwww", "Enter"]) await press(key);
    await expect.poll(async () => (await log()).at(-1)).toBe("load clock");
    const before = await ruler();
    for (const key of "ddddd") await press(key);
    await expect.poll(ruler).not.toBe(before);
    await press("Escape");
    await expect.poll(log).toEqual(PLAYED);
    await press("Escape");
    await details().waitFor({ state: "detached" });
  });

  test("lanes show bars, ticks and errors; a range filters, the wheel zooms, the ruler pans, and a bar selects", async () => {
    await expect.poll(() => marksIn("card")).toEqual(CARD_MARKS);
    const [, tick, , error] = await runsIn("card");
    await drag(tick.from - 2, error.to, tick.y);
    await expect.poll(log).toEqual(["alter card", "alter card"]);
    await role("button", "Clear range").click();
    await expect.poll(log).toEqual(PLAYED);

    await rig.tools.frontend.mouse.move(tick.from, tick.y);
    await rig.tools.frontend.mouse.wheel(0, -1000);
    await expect.poll(() => marksIn("card")).toEqual(["unloaded", "tick", "unloaded"]);
    const zoomed = (await runsIn("card"))[1];
    const { y } = await rig.tools.panel.locator(".timeline-ruler").boundingBox();
    await drag(zoomed.from, zoomed.from + 30, y + 10);
    await expect
      .poll(async () => Math.abs((await runsIn("card"))[1].from - zoomed.from - 30))
      .toBeLessThan(2);
    await role("button", "Reset zoom").click();
    await expect.poll(() => marksIn("card")).toEqual(CARD_MARKS);

    expect(await rig.tools.panel.locator(".timeline-label").allInnerTexts()).toEqual([
      "list",
      "card",
      "clock",
    ]);
    const [bar] = await runsIn("card");
    await rig.tools.frontend.mouse.move(bar.from + 2, bar.y);
    await rig.tools.panel
      .getByRole("tooltip")
      .getByText(/card on <li.*: unloaded after .*, 2 alters, 1 error/)
      .waitFor();
    await rig.tools.frontend.mouse.click(bar.from + 2, bar.y);
    await expect
      .poll(async () => (await linesOf("Nested order")).map((line) => line.split(" <")[0]))
      .toEqual(NESTED);
    const history = await linesOf("History");
    expect(history[1]).toContain("alter width: 100 → 150");
    await expect.poll(async () => (await linesOf("History"))[2]).toMatch(/negative width board\.html:19/);
  });

  test("an event's element is highlighted and revealed; axe finds nothing in either theme, wide or narrow", async () => {
    await selectEvent(8);
    await expect.poll(() => rig.tools.evaluate("kept.getAnimations().length")).toBe(1);
    await press("Enter");
    await expect.poll(() => rig.tools.shownPanel()).toBe("elements");
    await rig.tools.showPanel();

    await role("list", "Holdings").waitFor();
    expect(await axeViolations(rig.tools.panel)).toEqual([]);
    await rig.tools.setTheme("dark");
    await expect.poll(() => marksIn("list")).toContain("unloaded");
    await role("grid", "Directives").getByText("card").click();
    await rig.tools.setSize(500);
    await role("list", "Live bindings").getByRole("button").waitFor();
    expect(await axeViolations(rig.tools.panel)).toEqual([]);
    await rig.tools.setTheme("light");
    await rig.tools.setSize(1400, 800);
  });

  test("a live binding shows its scope and what it holds, which leads to the collection", async () => {
    await role("grid", "Directives").getByText("card").click();
    await role("list", "Live bindings").getByRole("button", { name: /kept/ }).click();
    await expect
      .poll(() => linesOf("Holdings"))
      .toEqual(
        expect.arrayContaining([
          expect.stringMatching(/^Interval every 500 ms active board\.html:14:\d+$/),
          expect.stringMatching(/^Entry in openCards <p.* active board\.html:15:\d+$/),
        ]),
      );
    expect(await details().innerText()).toMatch(
      /Defined at\s+board\.html:11:\d+\s+Callback time\s+.* ms\s+Options\s+width: 7/,
    );
    await details()
      .getByRole("treeitem", { name: /^scope/ })
      .click();
    await details()
      .getByRole("treeitem", { name: /^votes: 3/ })
      .waitFor();
    await details().getByRole("button", { name: "openCards" }).click();
    await rig.tools.panel.getByRole("row", { name: /openCards/, selected: true }).waitFor();
  });

  test("a directive with a fault is marked and explained; its clean twin is not", async () => {
    const rows = role("grid", "Directives").getByRole("row");
    await rig.tools.evaluate("play().then(play)");
    await rows.filter({ hasText: "clock" }).getByRole("img", { name: "Has faults" }).click();
    await role("region", "Directive details")
      .getByText(/resize/)
      .waitFor();
    expect(await rows.filter({ hasText: "list" }).getByRole("img").count()).toBe(0);
  });

  test("Clear empties the log, and Preserve log keeps it across a navigation", async () => {
    await role("button", "Clear").click();
    await role("heading", "No events").waitFor();
    await rig.tools.evaluate("kept.remove()");
    await expect.poll(log).toEqual(["unload card"]);
    expect(await rig.tools.panel.getByText("dropped").count()).toBe(0);
    await role("checkbox", "Preserve log").check();
    await rig.play();
    await expect.poll(log).toEqual(["unload card", ...PLAYED]);
    await selectEvent(0);
    await details().getByText("Only a live page").waitFor();
    await role("checkbox", "Preserve log").uncheck();
    await role("button", "Clear").click();
  });

  test("an exported report shows the same log, lanes and positions", async () => {
    const { frontend, panel } = rig.tools;
    const [download] = await Promise.all([
      frontend.waitForEvent("download"),
      role("button", "Export report").click(),
    ]);
    await rig.tools.goto(rig.server.page(""));
    await role("heading", "No directives yet").waitFor();
    await panel.locator("input[type=file]").setInputFiles(await download.path());
    await role("tab", "Directives").click();
    await expect.poll(() => marksIn("card")).toEqual(CARD_MARKS);
    expect(await log()).toEqual(PLAYED);
    await selectEvent(4);
    await details().getByText("board.html:11").waitFor();
    await details().getByText("board.html:19").waitFor();
    await role("button", "Close report").click();
  });
});

test("components have their source's names, and a library's are folded away", async () => {
  const script = await bundleOf(rig.server, { entry: "router.jsx" });
  await rig.tools.goto(rig.server.page(`<div id="host"></div><script src="${script}"></script>`));
  await role("tab", "Directives").click();
  const listed = () => table("Directives", "Directive", "Framework", "Defined at");
  await expect.poll(listed).toEqual(["Inbox React router.jsx:4"]);
  expect(await log()).toEqual(["load Inbox"]);
  const libraries = rig.tools.panel.getByRole("checkbox", { name: /^Libraries \(\d\)$/ });
  await libraries.check();
  await expect.poll(log).toContain("load MemoryRouter");
  expect((await listed()).slice(0, 2)).toEqual([
    "Inbox React router.jsx:4",
    expect.stringMatching(/^MemoryRouter react-router React/),
  ]);
  await libraries.uncheck();
});

test("a burst that overruns the page's log says how many were dropped", async () => {
  await rig.tools.goto(
    rig.server.page(`<script>customElements.define("x-dial", class extends HTMLElement {
      static observedAttributes = ["turn"];
      connectedCallback() {}
      attributeChangedCallback() {}
    })</script><x-dial id="dial"></x-dial>`),
  );
  await role("tab", "Directives").click();
  await text("1 event").waitFor();
  await rig.tools.evaluate(`for (let turn = 0; turn < 20_500; turn++) dial.setAttribute("turn", turn)`);
  await text("20,001 events").waitFor();
  await text("500 dropped").waitFor();
  expect(await table("Directives", "Alters")).toEqual(["20,500"]);
});

test("a report of 100,000 events is browsed with only what is in view rendered", async () => {
  await importLargeReport(rig.tools.panel, 100_000, 1_234);
  await text("1,234 dropped").waitFor();
  expect((await log()).length).toBeLessThan(60);
  await expect.poll(() => marksIn("x-tooltip")).toEqual(["loaded"]);
  await role("group", "Kinds of event").getByText("Errors").click();
  await text("5 of 100,000 events").waitFor();
  await selectEvent(0);
  await details().getByText("Error: no room").waitFor();
  await role("checkbox", "Built-in").uncheck();
  await text("0 of 100,000 events").waitFor();
  expect(await table("Directives", "Directive")).not.toContain("x-toast");
});
