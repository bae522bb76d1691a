import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { lineOf } from "../support/lines.ts";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

async function huntFixture(name, { hash = "", ...options } = {}) {
  const script = await rig.server.bundle(`e2e/hunt/fixtures/${name}`);
  const { findings } = await huntUrl(
    rig.server.page(`<body><script src="${script}"></script>`) + hash,
    options,
  );
  return { findings, source: await readFile(new URL(`fixtures/${name}`, import.meta.url), "utf8") };
}

const verdictOf = ({ bound, confidence }) => bound?.limit ?? bound?.expiresAfterMs ?? confidence;
const usersLine = ({ growthStack }) => growthStack.find(({ library }) => !library)?.original.line;

test("an array made with all its slots is bounded only if its code keeps to them", async () => {
  const { findings, source } = await huntFixture("slots.js", { warmUp: 9 });
  expect(findings.map((each) => [each.path.split(" ")[0], verdictOf(each), usersLine(each)]).sort()).toEqual([
    ["backlog._list", "confirmed", lineOf(source, "backlog.push")],
    ["handles", "suspected", lineOf(source, "handles[next++]")],
    ["latest", 400, lineOf(source, "latest[first]")],
    ["recent._list", 300, lineOf(source, "recent.push")],
  ]);
});

/** Each is a holder, a mistake in its `add`, the fix, and what is said of the mistake. */
const MISTAKES = [
  [
    "[]",
    "push(x); if (this.options.trims && all.length > 200) all.shift()",
    "options.trims",
    "options.isOn",
    "while `trims` is off",
  ],
  ["[]", "push(x, {}); if (all.length > 200) all.shift()", "if", "while", "one entry after adding several"],
  [
    "new Map()",
    "set(x, 1); if (all.length > 200) all.clear()",
    "length",
    "size",
    "the size of a Map is `size`",
  ],
  [
    "new Map()",
    "set(x, 1); if (all.size > 200) all.delete(all.values().next().value)",
    "values",
    "keys",
    "is no key",
  ],
  [
    "[]",
    "splice(this.index + 1); all.push(x); this.index++; //",
    "//",
    "if (all.length > 200) all.shift();",
    "",
  ],
];

test("a limit that cannot work is no bound, nor is an undo history's cursor, and the remedy says why", async () => {
  const holders = MISTAKES.flatMap(([empty, add, mistake, fix], index) =>
    [add, add.replace(mistake, fix)].map(
      (source, isFixed) => `holders.push(window.${isFixed ? "fixed" : "flawed"}${index} = {
        all: ${empty}, index: -1, options: { isOn: true }, add(x) { const all = this.all; all.${source}
      } });`,
    ),
  );
  const { findings } = await rig.huntScript(
    `const holders = [], step = () => holders.forEach((each) => each.add({}));\n${holders.join("\n")}`,
  );
  const found = Object.fromEntries(findings.map((each) => [each.path, each]));
  expect(findings).toHaveLength(holders.length);
  for (const [index, [, , , , says]] of MISTAKES.entries()) {
    const { confidence, remedy } = found[`window.flawed${index}.all`];
    expect([confidence, remedy]).toEqual(["confirmed", expect.stringContaining(says)]);
    expect(verdictOf(found[`window.fixed${index}.all`])).toBe(200);
  }
  expect(found["window.flawed0.all"].remedy).toMatch(/^Its limit of 200 \(app\.js:3:\d+\) does not work: /);
});

test("a store's updaters that trim their copies are bounded, and leak without a limit", async () => {
  const capped = await huntFixture("capped-stores.js", { hash: "#200" });
  expect(new Set(capped.findings.map(verdictOf))).toEqual(new Set([200]));
  const endless = await huntFixture("capped-stores.js", { hash: "#Infinity" });
  expect(new Set(endless.findings.map(verdictOf))).toEqual(new Set(["confirmed"]));
  for (const { findings } of [capped, endless])
    expect(findings.flatMap((each) => [each, ...each.holds])).toHaveLength(4);
});

test("reactive lists are bounded by a limit on their getter or Proxy, and leak without one", async () => {
  for (const [limit, verdict] of [
    [200, 200],
    [Infinity, "confirmed"],
  ]) {
    const { findings, source } = await huntFixture("reactive-lists.js", { hash: `#${limit}` });
    const lines = ["value.push", "notes.push", "mails.unshift", "posts.push"].map((call) =>
      lineOf(source, call),
    );
    expect(
      findings
        .toSorted((a, b) => usersLine(a) - usersLine(b))
        .map((each) => [usersLine(each), verdictOf(each)]),
    ).toEqual(lines.map((line) => [line, verdict]));
    expect(findings.map(({ name }) => name)).toContain("mails");
  }
});

test("a library's holder is only suspected where it shows signs of a bound, and confirmed without them", async () => {
  const { findings, source } = await huntFixture("library-limits.js");
  const verdictsAt = (call) =>
    findings.filter((each) => usersLine(each) === lineOf(source, call)).map(verdictOf);
  expect(["pages.set", "format(key)", "parse(`", "editor.dispatch"].map(verdictsAt)).toEqual([
    [200],
    ["suspected", 300],
    ["confirmed"],
    ["suspected"],
  ]);
  expect(["quotes.next", "trades.next"].map(verdictsAt)).toEqual([[70_000], ["confirmed"]]);
  expect(verdictsAt("this.keys.unshift")).toEqual(["confirmed", 600]);
  expect(verdictsAt("tokens.set")).toEqual([expect.closeTo(90_000, -3)]);
  for (const { remedy } of findings.filter((each) => verdictOf(each) === "suspected"))
    expect(remedy).toContain("Repeat the action past the limit");
});

test("a toast's timer bounds its own state, and not another list that is copied beside it", async () => {
  const verdictsOf = ({ findings, source }) =>
    ["setToasts((all) => [", "setLog((all) => ["].map((call) =>
      findings.filter((each) => usersLine(each) === lineOf(source, call)).map(verdictOf),
    );
  expect(verdictsOf(await huntFixture("toasts.js", { hash: "#leaky" }))).toEqual([[30_000], ["confirmed"]]);
  expect(verdictsOf(await huntFixture("toasts.js"))).toEqual([[30_000], [30_000]]);
});

async function huntQueryCache(hash, options) {
  const { findings } = await huntFixture("query-cache.js", { hash, ...options });
  const growing = findings.filter(({ bound }) => !bound);
  return { verdicts: [...new Set(growing.map(verdictOf))], remedy: growing[0]?.remedy };
}

test("slow timers, through a reducer or RxJS, are waited for, and what they leave is confirmed", async () => {
  const waits = new Set();
  const onProgress = ({ wait }) => wait && waits.add(wait);
  // Together, so that they share the wait.
  const [[clean, leaky], [dismissed, repeating]] = await Promise.all([
    Promise.all(["#seconds=15", "#seconds=15&leaky"].map((hash) => huntQueryCache(hash, { onProgress }))),
    Promise.all(["", "#leaky"].map((hash) => huntFixture("notices.js", { hash }))),
  ]);
  expect(dismissed.findings).toEqual([]);
  expect(repeating.findings.map((each) => [each.kind, verdictOf(each), usersLine(each)])).toEqual([
    ["intervals", "confirmed", lineOf(repeating.source, "subscribe(")],
  ]);
  expect([clean.verdicts, leaky.verdicts]).toEqual([[], ["confirmed"]]);
  expect([...waits]).toEqual([expect.stringMatching(/^15 s for the timer at rtk-query\S+:\d+$/)]);
});

test("it is suspected if they are too slow to wait for, and confirmed if it outgrows them", async () => {
  expect(await huntQueryCache("#seconds=300")).toEqual({
    verdicts: ["suspected"],
    remedy: expect.stringContaining("sets a timer of 5 min for each entry"),
  });
  expect((await huntQueryCache("#seconds=300&leaky")).verdicts).toEqual(["confirmed"]);
});

test("timers that spare a query while it is observed are its bound only if the observers leave", async () => {
  expect((await huntFixture("observed-queries.js")).findings.map(verdictOf)).toEqual([300_000]);
  const { findings, source } = await huntFixture("observed-queries.js", { hash: "#leaky" });
  expect(findings.map((each) => [verdictOf(each), usersLine(each)])).toEqual([
    ["confirmed", lineOf(source, "new QueryObserver")],
  ]);
  expect(findings[0].summary).toContain("spares it while it is in use");
});
