import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundleProbe } from "./bundle-probe.ts";

const { probe, reader } = await bundleProbe();

test("the probe stays under 32 KB gzipped", () => {
  expect(gzipSync(probe).length).toBeLessThan(32_000);
});

test("the reader does nothing where there is no probe", () => {
  const global = {};
  runInNewContext(reader, global);
  expect(global).toEqual({});
});
