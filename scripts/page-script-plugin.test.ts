import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import source from "../core/protocol/wire.ts?page-script";

test("a page script evaluates to its module's exports and declares nothing", () => {
  const global = {};
  expect(runInNewContext(source, global).PROBE_GLOBAL).toBe("__KEYHOLE__");
  expect(Object.keys(global)).toEqual([]);
});
