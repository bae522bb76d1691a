import { afterAll, beforeAll, expect, test } from "vitest";
import { type PlaygroundServer, servePlayground } from "../../cli/serve-playground.ts";
import { huntUrl, openForHunt } from "../hunt/hunt-rig.ts";

let playground: PlaygroundServer;
beforeAll(async () => {
  playground = await servePlayground();
});
afterAll(() => playground.close());

/** For each card that needs a hunt: the kind of its finding, and the file that is blamed. */
const LEAKS = {
  "measuring-box": "attached-nodes measuring-box.ts",
  "progress-styles": "style-rules progress-styles.ts",
  "timing-marks": "performance-entries timing-marks.ts",
  "file-handles": "finalization-cells file-handles.ts",
  transcript: "growing-string transcript.ts",
  recording: "growing-buffer recording.ts",
  "waiting-reports": "pending-promise waiting-reports.ts",
  captions: "growing-array captions.ts",
  "failed-saves": "growing-array failed-saves.ts",
  "parallel-arrays": "shim-keys row-state.ts",
};

/** One press of each, with the page's timers hurried: a hunt needs no pause between the steps. */
const press = (selectors: string[]) => `(async () => {
  window.wait ??= setTimeout.bind(window);
  window.setTimeout = (work, delay) => wait(work, delay > 200 ? delay : 0);
  document.querySelectorAll("${selectors.join()}").forEach((button) => button.click());
  while (document.querySelector("[aria-busy=true]")) await new Promise((resolve) => wait(resolve, 20));
})()`;

const buttons = (variant: string) =>
  Object.keys(LEAKS).map((id) => `[data-leak=${id}][data-variant=${variant}]`);

function blamed({ kind, growthStack, creationStack, grownAt, createdAt }) {
  const urls = [...growthStack, ...creationStack, grownAt, createdAt].map((place) => place?.original?.url);
  return `${kind} ${urls
    .find((url) => url?.includes("/cards/"))
    ?.split("/")
    .pop()}`;
}

test("one hunt confirms each leak that needs a hunt, once", async () => {
  const page = await openForHunt(playground.url);
  const needing = await page.evaluate(
    `[...document.querySelectorAll("[data-needs=hunt]")].map(({ dataset }) => dataset.leak)`,
  );
  expect(needing).toEqual(Object.keys(LEAKS));
  const { findings } = await page.hunt({ step: press(buttons("leaky")), iterations: undefined });
  expect(findings.map(blamed).toSorted()).toEqual(Object.values(LEAKS).toSorted());
  expect(findings.filter(({ confidence }) => confidence !== "confirmed")).toEqual([]);
});

test("their twins leak nothing, and the cache is called bounded", async () => {
  const step = press([...buttons("fixed"), "[data-leak=recent-searches]"]);
  const { findings, hunt: summary } = await huntUrl(playground.url, { step, iterations: undefined });
  expect(summary?.notes).toEqual([]);
  expect(findings).toMatchObject([{ name: "searches", confidence: "suspected", bound: { limit: 500 } }]);
});
