import { afterAll, beforeAll, expect, test } from "vitest";
import { useWorkspace } from "./cli/run-cli.ts";
import { usePanelRig } from "./panel/panel-rig.ts";
import { serveExample, VISIT_USERS } from "./support/example-app.ts";

const rig = usePanelRig();
const { keyhole } = useWorkspace();
const examples = {};
beforeAll(async () => {
  for (const variant of ["leaky", "fixed"]) examples[variant] = await serveExample(variant);
});
afterAll(() => Promise.all(Object.values(examples).map((example) => example.close())));

async function browse(variant) {
  const ui = await rig.open(examples[variant].url, { tracked: false });
  await ui.button("Track this site").click();
  await ui.row("subscribers").waitFor();
  for (let visit = 0; visit < 8; visit++) await ui.evaluate(VISIT_USERS);
  return ui;
}

test("browsing the minified example names the component, its effect and the Set", async () => {
  const ui = await browse("leaky");
  await ui.openTab("Leaks");
  await expect
    .poll(() => ui.panel.getByRole("article").allTextContents())
    .toEqual([
      expect.stringContaining(
        "Users (Users.jsx:8) unmounted 8 times, and each time left its entry in subscribers (network.js:1); the effect at line 11 returns no clean-up. Added at network.js:5. The component calls that at Users.jsx:12.",
      ),
    ]);
});

test("the walkthrough's fix ends it", async () => {
  const ui = await browse("fixed");
  await ui.evaluate(`document.querySelector('a[href="/settings"]').click()`);
  await expect.poll(() => ui.counts("subscribers")).toMatch(/^subscribers\|Set\|1\|1\|/);
  await ui.openTab("Leaks");
  expect(await ui.panel.getByRole("article").count()).toBe(0);
});

test("the README's command finds the leak from the URL alone, and not after the fix", async () => {
  const inWholeBrowser = { KEYHOLE_BROWSER: process.env.KEYHOLE_BROWSER };
  const leaky = await keyhole(["check", examples.leaky.url], inWholeBrowser);
  expect(leaky.code).toBe(1);
  expect(leaky.stdout).toMatch(
    /^1\. Confirmed: subscribers .*> 12 \| +subscribe\(.*Routes +`\/users`$.*^1 confirmed leak/ms,
  );
  expect(leaky.stdout).toContain(
    "`subscribe` returns a clean-up (network.js:6), which the call at Users.jsx:12 drops.",
  );
  const briefly = ["--link", 'a[href="/users"]', "--iterations", "3"];
  expect(await keyhole(["check", examples.fixed.url, ...briefly])).toMatchObject({
    code: 0,
  });
});
