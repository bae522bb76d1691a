import { expect, test } from "vitest";
import { inGroups } from "../support/groups.ts";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";
import { LEAK_KINDS, type LeakKind } from "./leak-kinds.ts";

const rig = useHuntRig();

/** Hunts on one page that has a module for each kind, named by its index. */
function huntKinds(kinds: Pick<LeakKind, "setUp" | "leaky" | "clean">[], variant: "leaky" | "clean") {
  const scripts = kinds.map((kind, index) => {
    const source = `${kind.setUp ?? ""};\nsteps.push(async () => { ${kind[variant]} });`;
    return `<script type="module" src="${rig.server.serve(`/kind-${index}.js`, source)}"></script>`;
  });
  const url = rig.server.page(`<script>var steps = []</script><body>${scripts.join("")}`);
  // Bytes rest on the totals, and a short hunt cannot set aside a cycle in which the engine freed some.
  return huntUrl(url, { step: "for (const step of steps) await step()", warmUp: 3, iterations: undefined });
}

const namesOf = (isWanted) => Object.keys(LEAK_KINDS).filter((name) => isWanted(LEAK_KINDS[name]));
/** A pending promise is given the bytes that nothing else explains, so each has a page of its own. */
const PROMISES = namesOf(({ kind }) => kind === "pending-promise");
const OTHERS = namesOf(({ kind, bound }) => kind !== "pending-promise" && !bound);

test.each([...inGroups(PROMISES, PROMISES.length), ...inGroups(OTHERS, 3)])(
  "confirms each with its line and its bytes: %s",
  async (names) => {
    const { findings, hunt } = await huntKinds(
      names.map((name) => LEAK_KINDS[name]),
      "leaky",
    );
    expect(hunt.notes).toEqual([]);
    const ofModule = (index) => findings.filter(({ grownAt }) => grownAt?.url.endsWith(`/kind-${index}.js`));
    expect(names.flatMap((_, index) => ofModule(index))).toHaveLength(findings.length);
    for (const [index, name] of names.entries()) {
      const { kind, line = 2, bytes, lesser = [] } = LEAK_KINDS[name];
      const [first, ...others] = ofModule(index);
      expect(first, name).toMatchObject({ kind, confidence: "confirmed", grownAt: { line } });
      expect(
        others.map((other) => other.name),
        name,
      ).toEqual(lesser);
      if (bytes) expect(Math.abs(first.bytes.perCycle / bytes - 1), name).toBeLessThan(0.3);
    }
  },
);

test("a callback of a removed frame keeps that frame, and is given its bytes", async () => {
  const huntFrames = (cleanUp) =>
    rig.huntScript(`function step() {
      const frame = host.appendChild(document.createElement("iframe"));
      const onResize = frame.contentWindow.eval("rows = new Array(1e5).fill(0); () => {}");
      addEventListener("resize", onResize);
      ${cleanUp};
      frame.remove();
    }`);
  const { findings } = await huntFrames("");
  expect(findings).toMatchObject([
    { name: "resize on window", summary: expect.stringContaining("It keeps whole frames alive") },
  ]);
  expect(findings[0].bytes.perCycle).toBeGreaterThan(400_000);
  expect((await huntFrames('removeEventListener("resize", onResize)')).findings).toEqual([]);
});

test("confirms what has lost its bound, each with its line", async () => {
  const unbounded = Object.values(LEAK_KINDS).filter(({ bound }) => bound);
  const { findings } = await huntKinds(unbounded, "leaky");
  expect(
    findings.map(({ kind, confidence, grownAt }) => `${kind} ${confidence} ${grownAt.line}`).sort(),
  ).toEqual(unbounded.map(({ kind }) => `${kind} confirmed 2`).sort());
});

test("the clean twins raise nothing, and show flat totals", async () => {
  const { findings, hunt: summary } = await huntKinds(
    Object.values(LEAK_KINDS).filter(({ bound }) => !bound),
    "clean",
  );
  expect(findings).toEqual([]);
  const metrics = ["heap", "buffers", "nodes", "listeners", "documents", "workers"];
  expect(summary?.totals).toMatchObject(metrics.map((metric) => ({ metric, growing: false })));
});

test("the twins that are still filling are told to be bounded, with the line", async () => {
  const bounded = Object.values(LEAK_KINDS).filter(({ bound }) => bound);
  const { findings } = await huntKinds(bounded, "clean");
  expect(findings.map(({ confidence }) => confidence)).toEqual(bounded.map(() => "suspected"));
  for (const { bound } of bounded) {
    expect(findings.map((finding) => finding.bound)).toContainEqual({
      ...bound,
      at: expect.objectContaining({ line: 2 }),
    });
  }
});

test("growth that no holder explains is a finding, with the best lead, and the totals say how much", async () => {
  const setUp = "let leaf = (window.tree = { children: [] })";
  const leaky = "leaf.children = [leaf = { children: [], cells: new Array(3e4).fill(0) }]";
  const { findings, hunt: summary } = await huntKinds([{ setUp, leaky, clean: "" }], "leaky");
  expect(findings).toMatchObject([
    {
      kind: "unexplained-growth",
      confidence: "confirmed",
      path: expect.stringMatching(/^window\.tree\.children/),
    },
  ]);
  expect(Math.abs(findings[0].bytes.perCycle / 120_000 - 1)).toBeLessThan(0.3);
  expect(summary?.totals?.[0]).toMatchObject({ metric: "heap", growing: true, explained: 0 });
});

test("uneven growth of a large heap is no leak if it soon rests, and is one if it does not", async () => {
  const huntUntil = (last) =>
    rig.huntScript(
      `const ballast = new Array(6e5).fill(0.5), held = Object.create(null);
      let cycle = 0, leaf = held;
      const step = () => {
        if (++cycle <= ${last}) leaf = (leaf["n" + cycle] = [{ cells: new Array(4e4 * (1 + (cycle % 3))).fill(0) }])[0];
      };`,
      { iterations: 7 },
    );
  const rested = await huntUntil(9);
  expect(rested.findings).toEqual([]);
  expect(rested.hunt.cycles).toBe(9);
  expect((await huntUntil(1e9)).findings).toMatchObject([
    { kind: "unexplained-growth", confidence: "confirmed" },
  ]);
});

test("a holder that is made after the warm-up is found by the wider search that its bytes call for", async () => {
  const leaky = "if (++n > 4) (state.pages ??= []).push(new Array(3e4).fill(0))";
  const { findings } = await huntKinds([{ setUp: "const state = {}; let n = 0", leaky, clean: "" }], "leaky");
  expect(findings).toMatchObject([{ name: "state.pages", confidence: "confirmed", grownAt: { line: 2 } }]);
});
