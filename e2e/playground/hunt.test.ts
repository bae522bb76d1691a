import { expect, onTestFinished, test } from "vitest";
import { hunt } from "../../cli/index.ts";
import { servePlayground } from "../../cli/serve-playground.ts";
import { useHuntRig } from "../hunt/hunt-rig.ts";

const rig = useHuntRig();

/** One press, with the page's timers hurried: a hunt needs no pause between the steps. */
const press = (variant: string) => `(async () => {
  window.wait ??= setTimeout.bind(window);
  window.setTimeout = (work) => wait(work);
  const button = document.querySelector("[data-leak=parallel-arrays][data-variant=${variant}]");
  for (button.click(); button.ariaBusy === "true"; ) await new Promise((resolve) => wait(resolve, 20));
})()`;

test.each([
  [
    "leaky",
    [
      {
        confidence: "confirmed",
        kind: "shim-keys",
        name: expect.stringContaining("keys"),
        grownAt: { line: expect.any(Number) },
      },
    ],
  ],
  ["fixed", []],
])("a hunt on the %s parallel arrays, which are private to a closure", async (variant, expected) => {
  const playground = await servePlayground();
  onTestFinished(() => playground.close());
  const { findings, hunt: summary } = await hunt(await rig.open(playground.url), {
    step: press(variant),
    warmUp: 2,
    iterations: 3,
  });
  expect(summary?.notes).toEqual([]);
  expect(findings).toMatchObject(expected);
});
