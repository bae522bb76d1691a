import { expect, test } from "vitest";
import { EXPORTED_TABLE, TYPED_TABLE } from "../support/wasm.ts";
import { useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

const withTables = (leak: string) => `
  const frame = host.appendChild(document.createElement("iframe")).contentWindow;
  const tables = [
    ${EXPORTED_TABLE},
    new WebAssembly.Table({ element: "anyfunc", initial: 2 }),
    new frame.WebAssembly.Table({ element: "anyfunc", initial: 2 }),
    new WebAssembly.Table({ element: "externref", initial: 2 }, null),
  ];
  const wide = new WebAssembly.Table({ element: "anyfunc", address: "i64", initial: 2n });
  const slots = () => [...tables.flatMap((table) => [table.get(0), table.get(1)]), wide.get(1n)];
  const jobs = [];
  function step() { ${leak} }`;

test("a page whose WebAssembly tables have empty slots is scanned, and they stay empty", async () => {
  const page = await rig.openScript(withTables("jobs.push({})"));
  const { findings, hunt } = await page.hunt();
  expect(hunt).toMatchObject({ deepScan: true, notes: [] });
  expect(findings).toMatchObject([{ name: "jobs", confidence: "confirmed" }]);
  expect(await page.evaluate("slots().map(String)")).toEqual(Array(9).fill("null"));
  expect((await rig.huntScript(withTables(""))).findings).toEqual([]);
});

test("a table that cannot be plugged stops the scan, and not the tab", async () => {
  const page = await rig.openScript(`${withTables("")} const typed = ${TYPED_TABLE};`);
  const { hunt } = await page.hunt();
  expect(hunt).toMatchObject({ deepScan: false, notes: [expect.stringContaining("WebAssembly table")] });
  expect(await page.evaluate("slots().map(String)")).toEqual(Array(9).fill("null"));
});

test("an object that stands for WebAssembly memory is to be freed", async () => {
  const huntStatements = (cleanUp: string) =>
    rig.huntScript(`
      const open = new Set();
      class Statement { free() { open.delete(this); } }
      function step() { const statement = new Statement(); open.add(statement); ${cleanUp} }`);
  expect((await huntStatements("")).findings).toMatchObject([
    { remedy: expect.stringMatching(/^`free\(\)` .* was never called on the `Statement` objects/) },
  ]);
  expect((await huntStatements("statement.free()")).findings).toEqual([]);
});
