import { describe, expect, test } from "vitest";
import { shortPosition } from "../../core/sources/positions.ts";
import { huntUrl, useHuntRig } from "../hunt/hunt-rig.ts";
import { usePanelRig } from "../panel/panel-rig.ts";
import { startVite, startWebpack } from "./dev-servers.ts";
import { HOT, list } from "./hot-app.ts";

const TOOLTIPS = `// line 1
import { label } from "./label.js";

const tooltips = new Map(); // line 4
export function openTip() {
  const el = document.createElement("button");
  document.body.append(el);
  tooltips.set(el, label(el)); // line 8
  el.remove();
}`;

const LEAKY = {
  "index.js": 'import { openTip } from "./tooltips.js";\nwindow.step = () => openTip();',
  "label.js": "export const label = (el) => el.tagName;",
  "tooltips.js": TOOLTIPS,
};

const GENERATED = /^tooltips\.js:\d+:\d+ \[generated\]$/;

describe("the panel", () => {
  const rig = usePanelRig();
  const createdAt = (ui, name) => ui.row(name).getByRole("gridcell").nth(6);

  /** The file and the line that Sources shows once a row's link is clicked. */
  async function follow(ui, name) {
    await createdAt(ui, name).getByRole("button").click();
    await expect.poll(ui.shownPanel).toBe("sources");
    const line = () =>
      ui.frontend.evaluate(`import("./panels/sources/sources.js").then(({ SourcesPanel }) => {
        const state = SourcesPanel.SourcesPanel.instance().sourcesView().currentSourceFrame()?.textEditor.state;
        return state?.doc.lineAt(state.selection.main.head).text;
      })`);
    await expect.poll(line).toContain(`const ${name} = new Map()`);
    await ui.showPanel();
  }

  test("names and opens evaluated code", async () => {
    const ui = await rig.open((await startWebpack(LEAKY, "eval-source-map")).url);
    await expect.poll(() => createdAt(ui, "tooltips").textContent()).toBe("tooltips.js:4");
    await follow(ui, "tooltips");

    await ui.goto((await startWebpack(LEAKY, "eval")).url);
    await expect.poll(() => createdAt(ui, "tooltips").textContent()).toMatch(GENERATED);
    await follow(ui, "tooltips");

    const map = { version: 3, sources: ["plugin.ts"], mappings: "AAIA" };
    rig.server.serve("/plugin.map", JSON.stringify(map));
    const evaluate = (name, url, link = "") =>
      `(0, eval)(${JSON.stringify(`const ${name} = new Map(); window.${name}s = () => ${name}\n//# sourceURL=${url}${link}`)});`;
    await ui.goto(
      rig.app(
        evaluate("bare", "bare.js") +
          evaluate("schemed", "plugin://shop/./schemed.js") +
          evaluate("rooted", "/plugins/rooted.js") +
          evaluate("mapped", "mapped.js", "\n//# sourceMappingURL=plugin.map"),
      ),
    );
    await expect.poll(() => createdAt(ui, "mapped").textContent()).toBe("plugin.ts:5");
    for (const name of ["bare", "schemed", "rooted"]) await follow(ui, name);
  });

  test.each([
    ["Vite", () => startVite(HOT)],
    ["webpack with eval-source-map", () => startWebpack(HOT, "eval-source-map")],
    ["webpack with source-map", () => startWebpack(HOT, "source-map")],
  ])("follows a hot update on %s, and takes what it leaves behind for no leak", async (_, start) => {
    const server = await start();
    const ui = await rig.open(server.url);
    await expect.poll(() => createdAt(ui, "rows").textContent()).toBe("list.js:1");

    await server.save("list.js", list("shownRows", 2));
    await expect.poll(() => createdAt(ui, "shownRows").textContent()).toBe("list.js:3");
    await expect.poll(() => createdAt(ui, "rows").textContent()).toBe("replaced list.js:1");
    expect(await createdAt(ui, "firstRows").textContent()).toBe("index.js:4");

    const leaks = async () => {
      await ui.button("Collect garbage").click();
      return ui.panel.locator("[role=row][data-tone=warning] > :first-child").allTextContents();
    };
    await expect.poll(leaks, { interval: 500 }).toContain("firstRows");
    expect(await leaks()).toEqual(["firstRows"]);

    // Old code that goes on filling its collection leaks like any other.
    await ui.evaluate(`dispatchEvent(new Event("rows"))`);
    await expect.poll(leaks, { interval: 500 }).toContain("rows");
  });
});

describe("the command line", () => {
  const rig = useHuntRig();

  async function firstFinding(url) {
    const { findings, hunt: summary } = await huntUrl(url, { warmUp: 1 });
    const [{ name, createdAt, grownAt, growthStack }] = findings;
    const read = [name, shortPosition(createdAt), shortPosition(grownAt), growthStack[0].functionName];
    return { read, notes: summary.notes };
  }

  const SOURCE = ["tooltips", "tooltips.js:4", "tooltips.js:8", "openTip"];
  const generated = expect.stringMatching(GENERATED);

  test.each([
    ["Vite", () => startVite(LEAKY), SOURCE],
    ["webpack with eval-source-map", () => startWebpack(LEAKY, "eval-source-map"), SOURCE],
    [
      "webpack with eval-cheap-module-source-map",
      () => startWebpack(LEAKY, "eval-cheap-module-source-map"),
      SOURCE,
    ],
    ["webpack with eval", () => startWebpack(LEAKY, "eval"), ["tooltips", generated, generated, "openTip"]],
  ])("gives names and lines on %s", async (_, start, expected) => {
    expect((await firstFinding((await start()).url)).read).toEqual(expected);
  });

  test("reads evaluated code whose name is a URL, and says that its map is missing", async () => {
    const code = `const seen = new Set();\nwindow.step = function note() { seen.add({}) }
//# sourceURL=${rig.server.serve("/notes.ts", "// The server has another text under that name.")}
//# sourceMappingURL=notes.map`;
    const { read, notes } = await firstFinding(
      rig.server.page(`<script>eval(${JSON.stringify(code)})</script>`),
    );
    expect(read).toEqual(["seen", "notes.ts:1:14 [generated]", "notes.ts:2:38 [generated]", "note"]);
    expect(notes).toContainEqual(expect.stringContaining("The source map of notes.ts could not be loaded"));
  });
});
