import { startExtension } from "../e2e/support/devtools.ts";
import { startServer } from "../e2e/support/server.ts";
import { importLargeReport } from "../e2e/timeline/large-report.ts";

const FRAMES = 60;

/** Each runs in the panel once a frame, with the frame's number as `n`. */
const GESTURES = {
  "zoom the whole timeline": `canvas.dispatchEvent(new WheelEvent("wheel", {
    deltaY: n % 2 ? 20 : -20, ctrlKey: true, clientX: canvas.getBoundingClientRect().right - 200 }))`,
  "scroll the log": "log.scrollTop = (log.scrollHeight * n) / 60",
  "step through bindings": `canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown", bubbles: true }))`,
};

/** The median time from the gesture to the end of rendering and layout, in milliseconds. */
function measure(gesture: string): string {
  return `(async () => {
    const canvas = document.querySelector("canvas");
    const log = document.querySelector("[aria-label=Events]");
    const times = [];
    for (let n = 0; n < ${FRAMES}; n++) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      ${gesture};
      log.dispatchEvent(new Event("scroll"));
      for (let turn = 0; turn < 5; turn++) await null;
      document.body.offsetHeight;
      times.push(performance.now() - start);
    }
    return Number(times.sort((a, b) => a - b)[${FRAMES / 2}].toFixed(1));
  })()`;
}

const [server, browser] = await Promise.all([startServer(), startExtension()]);
try {
  const { panel } = await browser.inspect(server.page(""), { width: 1400, height: 800 });
  const results: Record<string, Record<string, unknown>> = {};
  for (const events of [1_000, 100_000]) {
    await importLargeReport(panel, events);
    for (const [name, gesture] of Object.entries(GESTURES)) {
      results[name] = {
        ...results[name],
        [`ms at ${events} events`]: await panel.evaluate(measure(gesture)),
      };
    }
  }
  console.table(results);
} finally {
  await Promise.all([browser.close(), server.close()]);
}
