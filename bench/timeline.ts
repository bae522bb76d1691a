import { startExtension } from "../e2e/support/devtools.ts";
import { startServer } from "../e2e/support/server.ts";
import { importLargeReport } from "../e2e/timeline/large-report.ts";
import { milliseconds, printHeader, printRow } from "./figures.ts";

const FRAMES = 60;

/** Each runs in the panel once a frame, with the frame's number as `n`. */
const GESTURES = {
  "Zoom the whole timeline": `canvas.dispatchEvent(new WheelEvent("wheel", {
    deltaY: n % 2 ? 20 : -20, ctrlKey: true, clientX: canvas.getBoundingClientRect().right - 200 }))`,
  "Scroll the log": "log.scrollTop = (log.scrollHeight * n) / 60",
  "Step through bindings": `canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown", bubbles: true }))`,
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
    return times.sort((a, b) => a - b)[${FRAMES / 2}];
  })()`;
}

export async function measureTimeline(): Promise<void> {
  const [server, browser] = await Promise.all([startServer(), startExtension()]);
  const { panel } = await browser.inspect(server.page(""), { width: 1400, height: 800 });
  printHeader("Events", ...Object.keys(GESTURES));
  for (const events of [1_000, 100_000]) {
    await importLargeReport(panel, events);
    const times: number[] = [];
    for (const gesture of Object.values(GESTURES)) times.push(await panel.evaluate(measure(gesture)));
    printRow(events.toLocaleString("en-US"), ...times.map(milliseconds));
  }
  await Promise.all([browser.close(), server.close()]);
}
