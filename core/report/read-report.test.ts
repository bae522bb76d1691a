import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { reportToMarkdown } from "./markdown.ts";
import { checkReportSize, ReportError, readReport } from "./read-report.ts";
import { SavedPage } from "./saved-page.ts";
import { buildReport, reportFileName, serializeReport } from "./write-report.ts";

/** Written by version 0.1.0, and never to be rewritten: users have files like it. */
const sample = readFileSync(new URL("./fixtures/version-1.json", import.meta.url), "utf8");
const report = readReport(Buffer.from(sample));
const SEEDED = { seed: 5, numRuns: 300 };

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-8 with CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 LE without a mark": (text) => Buffer.from(text, "utf16le"),
  "UTF-16 BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
};
const anyEncoding = fc.constantFrom(...Object.values(ENCODINGS));

function problemWith(bytes: Uint8Array | string) {
  try {
    reportToMarkdown(readReport(Buffer.from(bytes)));
    return null;
  } catch (thrown) {
    if (thrown instanceof ReportError) return thrown.problem;
    throw thrown;
  }
}

describe("the sample of version 1", () => {
  test("opens with nothing lost", () => {
    expect(report).toMatchObject(JSON.parse(sample));
    expect(report.findings.map(({ name }) => name)).toContain("openPanels");
  });

  test("can be browsed, and exported again unchanged", async () => {
    const page = new SavedPage(report);
    const site = page.state.collections.sites.find(({ kind }) => kind === "Map");
    expect(await page.trace(site?.stack ?? null, "create")).toMatchObject({ name: "openPanels" });
    expect(page.state.directives.events[0]).toMatchObject({ phase: "load" });
    expect(await buildReport({ source: page, findings: report.findings, hunt: report.hunt })).toEqual(report);
  });

  test("is cut to its findings without reading a stack", async () => {
    const { state, context } = new SavedPage(report);
    const source = { state, context, trace: () => Promise.reject(new Error("It read a stack.")) };
    const { findings, hunt } = report;
    const emptied = { collections: [], directives: [], directiveEvents: [], stacks: [] };
    expect(await buildReport({ source, findings, hunt, findingsOnly: true })).toEqual({
      ...report,
      ...emptied,
    });
  });

  test.each(Object.keys(ENCODINGS))("reads the same as %s", (name) => {
    expect(readReport(ENCODINGS[name](sample))).toEqual(report);
  });
});

test("any text survives saving and reading, in any encoding", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", minLength: 1 }), anyEncoding, (text, encode) => {
      const changed = {
        ...report,
        url: text,
        findings: [{ ...report.findings[0], name: text, samples: [text] }],
      };
      expect(readReport(encode(serializeReport(changed)))).toEqual(changed);
      expect(reportFileName(changed)).toMatch(/^keyhole[\w.-]+\.json$/);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("a report that is cut off anywhere is called truncated", () => {
  fc.assert(
    fc.property(anyEncoding, fc.nat(), fc.boolean(), (encode, cut, early) => {
      const bytes = encode(sample.trimEnd());
      expect(problemWith(bytes.subarray(0, cut % (early ? 80 : bytes.length)))).toBe("truncated");
    }),
    SEEDED,
  );
});

test("other bytes and other JSON are foreign", () => {
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array({ minLength: 8 }), fc.json()), (contents) => {
      expect(problemWith(contents)).toBe("foreign");
    }),
    SEEDED,
  );
});

test("any value in any place either opens or is refused with a message", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(), { minLength: 1, maxLength: 6 }), fc.jsonValue(), (choices, value) => {
      const json = JSON.parse(sample);
      let owner = json;
      for (const [depth, choice] of choices.entries()) {
        const keys = Object.keys(owner);
        const key = keys[choice % keys.length];
        if (depth < choices.length - 1 && typeof owner[key] === "object" && owner[key]) owner = owner[key];
        else {
          owner[key] = value;
          break;
        }
      }
      expect([null, "foreign", "newer", "damaged"]).toContain(problemWith(JSON.stringify(json)));
    }),
    SEEDED,
  );
});

test("only the documented core of a finding is required, and unknown fields are passed over", () => {
  const finding = {
    kind: "growing-array",
    confidence: "confirmed",
    name: "log",
    createdAt: null,
    grownAt: null,
  };
  const bare = { format: "keyhole-report", version: 1, findings: [{ ...finding, later: 1 }], later: true };
  expect(readReport(Buffer.from(JSON.stringify(bare)))).toMatchObject({
    findings: [finding],
    collections: [],
  });
});

test.each([
  [
    '{"format": "keyhole-report", "version": 2, "leaks": {}}',
    "it has version 2, and this one reads version 1",
  ],
  ['{"format": "keyhole-report", "version": 1}', "findings is missing"],
  ['{"format": "keyhole-report", "version": "1", "findings": []}', "version is not valid"],
  ['{"format": "keyhole-report", "version": 1, "findings": [{"kind": 1}]}', "findings.0.kind is not valid"],
  ['{"format": "keyhole-report",, }', "damaged: it is not valid JSON"],
  [Buffer.from('{"format": "keyhole-report", "url": "café"}', "latin1"), "neither UTF-8 nor UTF-16"],
])("%s is refused: %s", (contents, message) => {
  expect(() => readReport(Buffer.from(contents))).toThrow(message);
});

test("100 MB is the limit", () => {
  expect(() => checkReportSize(100_000_000)).not.toThrow();
  expect(() => checkReportSize(100_000_001)).toThrow("it has 101 MB, and a report may have 100 MB");
});

test("a finding's details and a hunt's totals survive reading", () => {
  const detailed = readFileSync(new URL("./fixtures/every-detail.json", import.meta.url), "utf8");
  expect(readReport(Buffer.from(detailed))).toMatchObject(JSON.parse(detailed));
});

test("a listed value that this version does not know is kept, and shown", () => {
  const listed = ["kind", "confidence", "framework", "phase", "match"];
  const newer = JSON.stringify(JSON.parse(sample), (key, value) =>
    listed.includes(key) ? `new-${key}` : value,
  );
  const read = readReport(Buffer.from(newer));
  expect(read).toMatchObject(JSON.parse(newer));
  expect(reportToMarkdown(read)).toMatch(/### new-confidence: .*Kind: new-kind/s);
});
