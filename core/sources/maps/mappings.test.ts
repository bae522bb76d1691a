import { encodedMappings, presortedDecodedMap, TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Mappings } from "./mappings.ts";

const decode = (text) => Mappings.decode(text, async () => {});

test("finds the segment that trace-mapping finds, in sorted lines or not", async () => {
  const fields = fc
    .constantFrom(1, 4, 5)
    .chain((length) => fc.array(fc.nat(5000), { minLength: length, maxLength: length }));
  const line = fc.uniqueArray(fields, { selector: ([column]) => column, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 4 }),
      fc.nat(4),
      fc.nat(5000),
      async (mappings, row, column) => {
        const map = { version: 3, sources: [], names: [] };
        const text = encodedMappings(presortedDecodedMap({ ...map, mappings }));
        const found = (await decode(text)).segmentAt(row, column);
        expect(found && Object.values(found).filter((field) => field >= 0)).toEqual(
          traceSegment(new TraceMap({ ...map, mappings: text }), row, column),
        );
      },
    ),
    { seed: 6, numRuns: 1000 },
  );
});

test.each(["AA", "AAAAAA", "AAAg", "AA!A", "gggggggggA"])("refuses %s", async (text) => {
  await expect(decode(text)).rejects.toThrow(SyntaxError);
});

test("pauses within a long line, and goes on where it was", async () => {
  const pause = vi.fn(async () => {});
  const mappings = await Mappings.decode(`${"CACA,".repeat(500_000)}CACA;AACA`, pause);
  expect(pause).toHaveBeenCalledTimes(2);
  expect([mappings.segmentAt(0, 450_000)?.line, mappings.segmentAt(1, 0)?.line]).toEqual([450_000, 500_002]);
});
