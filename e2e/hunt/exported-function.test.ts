import { expect, test } from "vitest";
import { type HuntProgress, hunt } from "../../cli/index.ts";
import { openInPlaywright, SHORT_HUNT, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();
const open = (source) => openInPlaywright(rig.app(source));

const DIALOGS = `
  const opened = [];
  host.innerHTML = "<button>Open</button>";
  host.onclick = () => opened.push(document.createElement("dialog"));`;

test("hunts with a function that drives the page, and tells its progress", async () => {
  const progress: HuntProgress[] = [];
  const report = await hunt(await open(DIALOGS), {
    step: (page) => page.getByRole("button").click(),
    warmUp: 1,
    iterations: 2,
    onProgress: (each) => progress.push(each),
  });
  expect(report).toMatchObject({
    format: "keyhole-report",
    version: 1,
    hunt: { warmUpCycles: 1, cycles: 2 },
  });
  expect(report.findings).toMatchObject([
    {
      name: "opened",
      confidence: "confirmed",
      grownAt: { line: 4 },
      growth: { sizes: [1, 2, 3] },
      samples: ["<dialog>"],
    },
  ]);
  expect(progress.map(({ phase, cycle }) => `${phase} ${cycle}`).join()).toBe(
    "warm-up 1,baseline 0,cycle 1,measure 1,cycle 2,measure 2,verdict 2",
  );
});

test("Playwright's own work in the page is no leak", async () => {
  const report = await hunt(await open(`host.innerHTML = "<input>"`), {
    ...SHORT_HUNT,
    async step(page) {
      await page.getByRole("textbox").fill("text");
      await page.evaluate(() => document.title);
      await page.waitForFunction(() => document.querySelector("input")?.value === "text");
    },
  });
  expect(report.findings).toEqual([]);
});

test("a signal cancels it in the middle of a step, and the page is restored", async () => {
  const page = await open(`${DIALOGS} const before = setInterval;`);
  const cancellation = new AbortController();
  let steps = 0;
  const step = async () => {
    await page.evaluate("host.click()");
    if (++steps < 5) return;
    cancellation.abort(new Error("Enough"));
    await new Promise(() => {});
  };
  await expect(hunt(page, { ...SHORT_HUNT, step, signal: cancellation.signal })).rejects.toThrow("Enough");
  expect(await page.evaluate("setInterval === before && opened.__proto__ === Array.prototype")).toBe(true);
});

test.each([
  ["await step(); const unused = 1", "statements with await and const"],
  ["async () => { await step() }", "a function"],
  ["step", "a function's name"],
])("the step %j is awaited: %s", async (step) => {
  const page = await open(`
    let busy = false, steps = 0;
    async function step() {
      if (busy) throw new Error("Not awaited");
      busy = true;
      await new Promise((resolve) => setTimeout(resolve, 250));
      busy = false;
      if (++steps === 2) throw new Error("Second step");
    }`);
  await expect(hunt(page, { ...SHORT_HUNT, step })).rejects.toThrow(
    "warm-up cycle 2 failed: Error: Second step",
  );
});

test.each(["window.app", "app", "'app' in window", "started", "start", "() => start()"])(
  "waits for the ready expression %j",
  async (ready) => {
    const page = await open(`
      const begin = () => new Promise((resolve) => setTimeout(() => resolve(void (window.app = {})), 200));
      const start = () => void (window.app = {});
      const started = { then: (resolve) => begin().then(resolve) };
      if (${ready.includes("app")}) begin();`);
    const step = "throw typeof app";
    await expect(hunt(page, { ready, step })).rejects.toThrow("failed: object");
  },
);

test.each([
  [{ step: () => new Promise(() => {}), timeout: 200 }, /step .* did not finish within 0.2 s/],
  [{ step: "for (;;);", timeout: 200 }, /step .* did not finish within 0.2 s/],
  [
    { step: (page) => page.getByText("Save").click({ timeout: 200 }) },
    /It was waiting for getByText\('Save'\)/,
  ],
  [{ step: "0", ready: "start()" }, /ready expression .* ReferenceError: start/],
])("names the cause where the hunt cannot be done (%#)", async (options, cause) => {
  await expect(hunt(await open(""), options)).rejects.toThrow(cause);
});

test("refuses bad options before it touches the page", async () => {
  const page = await open("");
  await expect(hunt(page, { step: " " })).rejects.toThrow("needs a step");
  await expect(hunt(page, { step: "0", iterations: 1 })).rejects.toThrow("from 2 to 1000, not 1");
  await expect(hunt(page, { step: "0", timeout: -1 })).rejects.toThrow("timeout");
  await page.close();
  await expect(hunt(page, { step: "0" })).rejects.toThrow("the page is closed");
});
