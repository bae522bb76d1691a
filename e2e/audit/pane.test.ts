import { afterAll, beforeAll, expect, test } from "vitest";
import { type PlaygroundServer, servePlayground } from "../../cli/serve-playground.ts";
import { axeViolations, type Inspection } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection } from "../support/shared-devtools.ts";

let playground: PlaygroundServer;
let server: TestServer;
let tools: Inspection;

beforeAll(async () => {
  [playground, server] = await Promise.all([servePlayground(), startServer()]);
  tools = await borrowInspection(playground.url);
  await tools.panel.getByRole("tab", { name: "Shims" }).click();
  await tools.panel.getByRole("button", { name: "Audit…" }).first().click();
});
afterAll(() => Promise.all([tools?.close(), playground?.close(), server?.close()]));

const pane = () => tools.panel.getByRole("region", { name: "Audit" });
const field = () => pane().getByRole("textbox");

async function run(expression: string): Promise<void> {
  await field().fill(expression);
  await field().press("Enter");
}

/** The card's answers, row by row: the subject's, and the native WeakMap's. */
async function card(label: string): Promise<string[]> {
  await pane().getByRole("columnheader", { name: label, exact: true }).waitFor();
  const column = async (number: number) =>
    (await pane().locator(`td:nth-child(${number}) b`).allTextContents()).join(" | ");
  return [await column(2), await column(3)];
}

const NATIVE = "Yes | Yes | Yes | Yes | None | Work | O(1)";

test("a typed constructor gets a card beside the native one, in both themes and at 500 px", async () => {
  await expect.poll(() => field().evaluate((input) => input === document.activeElement)).toBe(true);
  await run("specimens.CentralCacheMap");
  await pane().getByRole("progressbar").waitFor();
  await tools.panel.getByRole("tab", { name: "Collections" }).click();
  await tools.panel.getByRole("tab", { name: "Shims" }).click();

  expect(await card("specimens.CentralCacheMap")).toEqual([
    "Yes | No | No | No | Enumerable | Lost | O(1)",
    NATIVE,
  ]);
  expect(await pane().textContent()).toContain("Leaks values.");
  await expect.poll(() => pane().locator("circle title", { hasText: "Native WeakMap" }).count()).toBe(7);
  expect(await tools.evaluate("Object.keys(specimens.CentralCacheMap.cache)")).toEqual([]);

  expect(await axeViolations(tools.panel)).toEqual([]);
  await tools.setTheme("dark");
  await tools.setSize(500);
  await tools.panel.locator(":root[data-theme=dark]").waitFor();
  expect(await axeViolations(tools.panel)).toEqual([]);
  await tools.setSize(1200);
});

test("a constructor that throws gets its message, as text", async () => {
  await run(`class { constructor() { throw new Error("<b>no</b>") } }`);
  await expect
    .poll(() => pane().getByRole("alert").textContent())
    .toContain("threw Error: <b>no</b> when called with no arguments");
});

test("Cancel stops the audit and deletes its entries", async () => {
  await tools.evaluate(`void (window.Slow = class extends specimens.CentralCacheMap {
    set(key, value) { for (const end = performance.now() + 20; performance.now() < end; ); return super.set(key, value); }
  })`);
  const entries = () => tools.evaluate("Object.keys(specimens.CentralCacheMap.cache).length");
  await run("Slow");
  await expect.poll(entries).toBeGreaterThan(5);
  await pane().getByRole("button", { name: "Cancel" }).press("Enter");
  await pane().getByText("The audit was cancelled").waitFor();
  expect(await entries()).toBe(0);
  expect(await tools.panel.evaluate("document.activeElement.textContent")).toBe("Run audit");
});

test("in legacy mode, a recognised shim is audited from its row", async () => {
  const url = server.page(
    `<script src="/node_modules/es6-collections/index.js"></script><script>window.state = new WeakMap().set({}, 1)</script>`,
  );
  await tools.goto(url, { settings: { hidden: ["WeakMap"] } });
  await tools.panel
    .getByRole("row", { name: /WeakMap.*arrays/i })
    .first()
    .click();
  await tools.panel.getByRole("button", { name: "Audit this shim" }).click();
  await pane().getByRole("button", { name: "Run audit" }).click();

  expect(await card("WeakMap")).toEqual(["No | No | No | Yes | None | Work | O(n)", NATIVE]);
  expect(await tools.evaluate("state._keys.length")).toBe(1);
  expect(tools.errors).toEqual([]);
});
