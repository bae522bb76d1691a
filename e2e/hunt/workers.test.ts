import { expect, test } from "vitest";
import { hunt } from "../../cli/index.ts";
import { openInPlaywright, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

function appWith(leaks: boolean): string {
  const jobs = `let done = [];
    onmessage = () => {
      done = [...(${leaks} ? done : []), new Array(1e4).fill(0)];
      console.log(done);
      postMessage(0);
    };`;
  return `const jobs = new Worker("${rig.server.serve(`/${leaks}/jobs.js`, jobs)}");
    const step = () => new Promise((resolve) => { jobs.onmessage = () => resolve(); jobs.postMessage(0); });`;
}

const OPTIONS = { step: "step()", warmUp: 2, iterations: 6 };

test("a worker whose memory grows is suspected by its script, also through Playwright, and its twin is not", async () => {
  const { findings } = await hunt(await openInPlaywright(rig.app(appWith(true))), OPTIONS);
  expect(findings).toMatchObject([
    {
      name: "jobs.js",
      confidence: "suspected",
      summary: expect.stringMatching(/^The memory of the worker `jobs.js` grows by 4\d(\.\d)? KB each cycle/),
    },
  ]);
  expect((await rig.huntScript(appWith(false), OPTIONS)).findings).toEqual([]);
});
