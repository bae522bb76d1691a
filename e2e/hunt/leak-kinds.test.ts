import { expect, test } from "vitest";
import { hunt } from "../../cli/index.ts";
import { useHuntRig } from "./hunt-rig.ts";
import { LEAK_KINDS, type LeakKind } from "./leak-kinds.ts";

const rig = useHuntRig();
let modules = 0;

/** Hunts on one page that has a module for each kind, by default for the default number of cycles. */
async function huntKinds(
  kinds: Pick<LeakKind, "setUp" | "leaky" | "clean">[],
  variant: "leaky" | "clean",
  iterations?: number,
) {
  const scripts = kinds.map((kind) => {
    const source = `${kind.setUp ?? ""};\nsteps.push(async () => { ${kind[variant]} });`;
    return `<script type="module" src="${rig.server.serve(`/${++modules}/kind.js`, source)}"></script>`;
  });
  const page = await rig.open(rig.server.page(`<script>var steps = []</script><body>${scripts.join("")}`));
  return hunt(page, { step: "for (const step of steps) await step()", warmUp: 3, iterations });
}

test.each(Object.entries(LEAK_KINDS).filter(([, { bound }]) => !bound))(
  "confirms %s, with its line and its bytes",
  async (_, leak) => {
    const { kind, line = 2, bytes } = leak;
    // Bytes rest on the totals, and only a hunt of the default length can set aside a cycle in which the engine freed some.
    const cycles = bytes || leak.skipsCycles ? undefined : 3;
    const { findings, hunt: summary } = await huntKinds([leak], "leaky", cycles);
    expect(summary?.notes).toEqual([]);
    expect(findings[0]).toMatchObject({ kind, confidence: "confirmed", grownAt: { line } });
    expect(findings.slice(1).map(({ name }) => name)).toEqual(leak.leaky.includes("ids.set") ? ["ids"] : []);
    if (bytes) expect(Math.abs(findings[0].bytes.perCycle / bytes - 1)).toBeLessThan(0.3);
  },
);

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

test("a holder that is made after the warm-up is found by the wider search that its bytes call for", async () => {
  const leaky = "if (++n > 4) (state.pages ??= []).push(new Array(3e4).fill(0))";
  const { findings } = await huntKinds([{ setUp: "const state = {}; let n = 0", leaky, clean: "" }], "leaky");
  expect(findings).toMatchObject([{ name: "state.pages", confidence: "confirmed", grownAt: { line: 2 } }]);
});
