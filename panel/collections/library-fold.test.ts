import { expect, test } from "vitest";
import { isSiteRow, ownCodeFirst } from "./library-fold.ts";

const row = (name, more) => ({ site: {}, name, position: {}, library: false, ...more });
const ROWS = [row("antd", { library: true }), row("evaluated", { position: null }), row("mine"), row("also")];
const names = (isFolded) =>
  ownCodeFirst(ROWS, isFolded, () => {}).map((each) => (isSiteRow(each) ? each.name : "–"));

test("the user's sites come before those with no position, and the libraries' come last", () => {
  expect(names(false)).toEqual(["mine", "also", "evaluated", "–", "antd"]);
  expect(names(true)).toEqual(["mine", "also", "evaluated", "–"]);
});
