import { expect, test } from "vitest";
import { contains, FunctionFinder, parsePrint } from "./directives-prints.ts";

const ORIGIN = "http://127.0.0.1";
const printOf = (text) => ({ name: "", length: text.length, head: text.slice(0, 8), tail: text.slice(-8) });
const ROW = "function e(){return row()}";

function finderOf(files, listed = Object.keys(files), evaluated = []) {
  const read = [];
  const finder = new FunctionFinder({
    servedText: async (url) => read.push(url) && (files[url.replace(ORIGIN, "")] ?? null),
    evaluatedIn: async () => evaluated,
  });
  const urls = listed.map((path) => new URL(path, ORIGIN).href);
  finder.setScripts(ORIGIN, urls);
  return { finder, read };
}

test("a stack, or a forged print, is no print", () => {
  expect(parsePrint('["Row",12,"function","}"]')).toEqual({
    name: "Row",
    length: 12,
    head: "function",
    tail: "}",
  });
  const others = ["    at Row (app.js:1:1)", "[", '["Row",12,"","}"]', '[{"length":1}]'];
  expect(others.map(parsePrint).filter(Boolean)).toEqual([]);
});

test("both ends and the length tell a function from one that starts alike", async () => {
  const { finder } = finderOf({ "/app.js": `function e(){return list()}\n  ${ROW}` });
  const spans = await finder.find(printOf(ROW));
  expect(spans).toMatchObject([{ start: { line: 2, column: 3 } }]);
  const url = `${ORIGIN}/app.js`;
  expect([2, 3, 28, 29].map((column) => contains(spans[0], { url, line: 2, column }))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test("another origin's scripts are read only for what the page's own lack", async () => {
  const { finder, read } = finderOf({ "/app.js": ROW, "http://localhost/ads.js": "class Ad {}" });
  await finder.find(printOf(ROW));
  expect(read).toEqual([`${ORIGIN}/app.js`]);
  expect(await finder.find(printOf("class Ad {}"))).toHaveLength(1);
});

test("modules that the browser did not list are found by their imports, and evaluated ones in their bundle", async () => {
  const files = {
    "/main.js": 'import "./list.js"',
    "/list.js": 'import Row from "/row.js"; import "/main.js"',
    "/row.js": ROW,
  };
  const { finder } = finderOf(
    { ...files, "webpack://app/ad.js": "class Ad {}" },
    ["/main.js"],
    ["webpack://app/ad.js"],
  );
  expect(await finder.find(printOf(ROW))).toMatchObject([{ start: { url: `${ORIGIN}/row.js` } }]);
  expect(await finder.find(printOf("class Ad {}"))).toMatchObject([
    { start: { url: "webpack://app/ad.js" } },
  ]);
});

test("only the newest version of a module is searched", async () => {
  const { finder } = finderOf({ "/row.js": ROW, "/row.js?t=1700000000000": `\n\n${ROW}` });
  expect(await finder.find(printOf(ROW))).toMatchObject([{ start: { line: 3 } }]);
  expect(finder.updates).toBe(1);
});
