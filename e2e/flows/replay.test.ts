import { describe, expect, test } from "vitest";
import { tabOf } from "../../cli/browser/tab.ts";
import { huntFlow } from "../../cli/check/hunt-flows.ts";
import { describeStep } from "../../core/flows/describe-step.ts";
import { partsOf } from "../../core/flows/flow.ts";
import { type Recording, record } from "../../core/flows/recording.ts";
import { openForHunt, openInPlaywright, useHuntRig } from "../hunt/hunt-rig.ts";
import { click, drive, flowOf, mailApp, replay } from "./flow-rig.ts";

const rig = useHuntRig();

/** `log` has the trusted events of the given types, as "type id". */
const pageWith = (html, types = ["click"]) =>
  rig.server.page(`<script>
      var log = top.log ?? [];
      for (const type of ${JSON.stringify(types)}) addEventListener(type, (event) => {
        if (event.isTrusted) log.push([type, event.composedPath()[0].id, event.ctrlKey ? "+ctrl" : "", event.key].filter(Boolean).join(" "));
      }, true);
    </script>${html}`);
const press = (key) => [
  { type: "keyDown", key },
  { type: "keyUp", key },
];
const SHADOW = `<div id="host"><template shadowrootmode="open"><button id="inner" class="deep">Deep</button></template></div>`;

describe("replay", () => {
  const open = (html, types) => openForHunt(pageWith(html, types), false);

  test("finds elements by each kind of selector, falls back to the next, and clicks for real", async () => {
    const page = await open(`<button id="saveAs">Save as</button><button id="save">Save</button>
      <button id="icon" aria-label="Close it">x</button>${SHADOW}<p style="height: 3000px"></p><a id="far">Far</a>
      <iframe srcdoc="<button id=framed onclick='top.log.push(id)'>In</button>" style="border: 30px solid"></iframe>`);
    await replay(
      page.tab,
      click("#gone", "text/Save"),
      click(['aria/Close it[role="button"]']),
      click(['xpath///*[@id="saveAs"]']),
      click(["#host", ".deep"]),
      click("pierce/.deep"),
      click("button", "#far"),
      { ...click("aria/In"), frame: [0] },
    );
    const ids = ["save", "icon", "saveAs", "inner", "inner", "far"];
    expect(await page.evaluate("log")).toEqual([...ids.map((id) => `click ${id}`), "framed"]);
  });

  test("types, presses keys, chooses, hovers, scrolls, resizes and goes back", async () => {
    const page = await open(
      `<form onsubmit="log.push('sent ' + field.value + size.value); history.pushState(0, '', '#sent'); return false">
      <input id="field" value="old"><select id="size"><option>S<option>L</select></form>
      <style>#menu:not(:hover) b { display: none }</style><div id="menu">Menu <b id="item">Item</b></div>
      <div id="list" style="height: 50px; overflow: auto"><p style="height: 500px"></div>`,
      ["keydown", "dblclick", "contextmenu"],
    );
    await replay(
      page.tab,
      click("#size"),
      { type: "change", selectors: ["#size"], value: "L" },
      { type: "change", selectors: ["#field"], value: "né" },
      ...press("Enter"),
      { type: "keyDown", key: "Control" },
      ...press("k"),
      { type: "keyUp", key: "Control" },
      { ...click("#item"), type: "doubleClick" },
      { ...click("#menu"), button: "secondary" },
      { type: "scroll", selectors: ["#list"], y: 120 },
      { type: "waitForElement", selectors: ["#list"], properties: { scrollTop: 120 } },
      {
        type: "setViewport",
        width: 400,
        height: 300,
        deviceScaleFactor: 1,
        isMobile: false,
        hasTouch: false,
        isLandscape: false,
      },
      {
        type: "waitForExpression",
        expression: "innerWidth === 400 && log.length > 0 && location.hash === '#sent';",
      },
      { type: "navigate", url: await page.evaluate("location.href") },
    );
    expect(await page.evaluate("log")).toEqual([
      ...["n", "é", "Enter"].map((key) => `keydown field ${key}`),
      "sent néL",
      "keydown field +ctrl Control",
      "keydown field +ctrl k",
      "dblclick item",
      "contextmenu menu",
    ]);
    expect(await page.evaluate("[location.hash, menu.matches(':hover')]")).toEqual(["", false]);
  });

  test("waits for a request, for what it renders, and for an element to be enabled and uncovered", async () => {
    const slow = rig.server.route("/slow", (_, response) => setTimeout(() => response.end(), 400));
    const page =
      await open(`<button id="load" onclick="fetch('${slow}').then(() => log.push('loaded'))">Load</button>
      <button id="next" onclick="setTimeout(() => { last.disabled = false; setTimeout(() => veil.remove(), 300) }, 300); veil.hidden = false">Next</button>
      <button id="last" disabled>Last</button><div id="veil" hidden style="position: fixed; inset: 0"></div>`);
    await replay(page.tab, click("#load"), click("#next"), click("#last"));
    expect(await page.evaluate("log")).toEqual(["click load", "loaded", "click next", "click last"]);
  });

  test("gives a delayed tooltip and a debounced search time to appear", async () => {
    const page =
      await open(`<script>const later = (what) => (window.timer = setTimeout(() => log.push(what), 300))</script>
      <p id="help" onmouseenter="later('tip')" onmouseleave="clearTimeout(timer)">Help</p>
      <input id="query" oninput="clearTimeout(timer); if (value) later(value)">`);
    const type = (value) => ({ type: "change", selectors: ["#query"], value });
    await replay(page.tab, { type: "hover", selectors: ["#help"] }, type("cats"), type(""));
    expect(await page.evaluate("log")).toEqual(["tip", "cats"]);
  });

  test("names the step that failed", async () => {
    const { tab } = await open(
      `<button id="off" disabled>Off</button><button id="reload" onclick="location.reload()">Reload</button>`,
    );
    for (const [step, message] of [
      [
        click("text/Absent"),
        /^Step 2 \(Click `Absent`\) failed\. The element was not found, after a wait of 0.1 s\.$/,
      ],
      [click("#off"), /Step 2 .* stayed disabled/],
      [click("p:::"), /Step 2 .* not a valid selector/],
      [{ ...click("#off"), frame: [3] }, /Step 2 .* Its frame was not found/],
      [{ type: "waitForElement", selectors: ["button"], count: 3 }, /Step 2 .* not as awaited/],
      [{ type: "navigate", url: "http://127.0.0.1:1/" }, /Step 2 .* would load a new document/],
      [click("#reload"), /Step 2 .* It loaded a new document/],
    ]) {
      await expect(replay(tab, { type: "scroll" }, { ...step, timeout: 100 })).rejects.toThrow(message);
    }
  });

  test("is no leak itself, and keeps nothing alive", async () => {
    const flow = flowOf(
      click("aria/Compose"),
      { type: "change", selectors: ["aria/Subject"], value: "Hi" },
      click("text/Discard"),
    );
    const report = await huntFlow((await openForHunt(mailApp(rig.server, false))).tab, flow, {
      warmUp: 2,
      iterations: 3,
    });
    expect(report.findings).toEqual([]);
  });
});

describe("recording", () => {
  const open = (html, types) => openInPlaywright(pageWith(html, types), false);

  async function recordIn(page, act): Promise<Recording> {
    const stop = new AbortController();
    let latest: Recording | undefined;
    const done = drive(tabOf(page), (tab) => record(tab, stop.signal, (changed) => (latest = changed)));
    await expect.poll(() => latest).toBeDefined();
    await act();
    stop.abort();
    await done;
    return latest;
  }
  const described = ({ flow }) => partsOf(flow).cycle.map(({ step }) => describeStep(step));

  test("gives steps that do the same again, also after generated ids have changed", async () => {
    const page = await open(
      `<button class="edit"><b>Edit</b> row</button><button class="edit" aria-label="Second">✎</button>${SHADOW}
      <input placeholder="Search"><select name="size"><option>S<option>L</select><p id="word">Word</p>
      <iframe srcdoc="<button onclick='top.log.push(&quot;framed&quot;)'>In</button>"></iframe>
      <script>
        for (const each of document.querySelectorAll(".edit, input, select")) {
          each.id = "r" + Math.random().toString().slice(2);
          each.addEventListener(each.matches(".edit") ? "click" : "change", () => log.push(each.value || each.textContent));
        }
        word.ondblclick = () => log.push("double");
        host.onclick = () => log.push("deep");
      </script>`,
      [],
    );
    const recording = await recordIn(page, async () => {
      await page.getByText("Edit", { exact: true }).click();
      await page.getByLabel("Second").click();
      await page.getByText("Deep").click();
      await page.getByPlaceholder("Search").pressSequentially("cats");
      await page.keyboard.press("Tab");
      await page.keyboard.press("ArrowDown");
      await page.getByText("Word").dblclick();
      await page.frameLocator("iframe").getByText("In").click();
      await page.evaluate("document.querySelector('.edit').dispatchEvent(new PointerEvent('pointerdown'))");
    });
    expect(described(recording)).toEqual([
      "Click `Edit row`",
      "Click `✎`",
      "Click `Deep`",
      "Enter `cats` in `Search`",
      "Press `Tab`",
      "Release `Tab`",
      'Enter `L` in `select[name="size"]`',
      "Double-click `Word`",
      "Click `In`",
    ]);
    const byHand = await page.evaluate("log");
    await page.reload();
    await replay(tabOf(page), ...recording.flow.steps);
    expect(await page.evaluate("log")).toEqual(byHand);
  });

  test("has a hover that the page answers, a scroll by the wheel, and Back", async () => {
    const page =
      await open(`<button onmouseenter="setTimeout(() => tip.append(document.createElement('p')), 400)">Help</button>
      <div id="tip"></div><a href="#next">Next</a><p style="height: 3000px">`);
    const recording = await recordIn(page, async () => {
      await page.getByText("Help").hover();
      await page.locator("#tip p").waitFor({ state: "attached" });
      await page.getByText("Next").click();
      await page.goBack();
      await page.mouse.wheel(0, 200);
      await page.evaluate(
        "new Promise((resolve) => scrollY === 200 ? requestAnimationFrame(resolve) : (onscrollend = resolve)).then(() => 0)",
      );
    });
    expect(described(recording)).toEqual([
      "Hover over `Help`",
      "Click `Next`",
      expect.stringMatching(/^Go to/),
      "Scroll the page",
    ]);
  });

  test("never has a password: not typed, shown, masked by style, or in a closed shadow root", async () => {
    const page = await open(`<input id="a" type="password"><input id="b" type="password">
      <button onclick="b.type = 'text'">Show</button><input id="c" style="-webkit-text-security: disc">
      <input id="d" autocomplete="one-time-code">
      <div><template shadowrootmode="closed"><input type="password"></template></div>`);
    const recording = await recordIn(page, async () => {
      await page.getByText("Show").click();
      for (const id of "abcd") await page.locator(`#${id}`).pressSequentially("§¶");
      await page.keyboard.press("Tab");
      await page.keyboard.type("§¶x");
    });
    expect(described(recording)).toEqual(["Click `Show`", "Press `Tab`", "Release `Tab`"]);
    expect(JSON.stringify(recording)).not.toMatch(/[§¶]/);
    expect(recording.omissions).toEqual(["password"]);
  });

  test("ends with the reason when the page loads a new document", async () => {
    const page = await open("");
    const recording = drive(tabOf(page), (tab) =>
      record(tab, new AbortController().signal, () => void page.reload().catch(() => {})),
    );
    await expect(recording).rejects.toThrow("loaded a new document");
  });
});
