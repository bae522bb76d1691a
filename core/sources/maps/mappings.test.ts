import { encodedMappings, presortedDecodedMap, TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Mappings } from "./mappings.ts";

test("finds the segment that trace-mapping finds, in sorted lines or not", () => {
  const fields = fc
    .constantFrom(1, 4, 5)
    .chain((length) => fc.array(fc.nat(5000), { minLength: length, maxLength: length }));
  const line = fc.uniqueArray(fields, { selector: ([column]) => column, maxLength: 8 });
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), fc.nat(4), fc.nat(5000), (mappings, row, column) => {
      const map = { version: 3, sources: [], names: [] };
      const text = encodedMappings(presortedDecodedMap({ ...map, mappings }));
      const found = new Mappings(text).segmentAt(row, column);
      expect(found && Object.values(found).filter((field) => field >= 0)).toEqual(
        traceSegment(new TraceMap({ ...map, mappings: text }), row, column),
      );
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test.each(["AA", "AAAAAA", "AAAg", "AA!A", "gggggggggA"])("refuses %s", (text) => {
  expect(() => new Mappings(text)).toThrow(SyntaxError);
});
