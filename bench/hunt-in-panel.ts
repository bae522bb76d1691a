import { DEFAULT_CYCLES } from "../core/hunt/limits.ts";
import type { ExtensionBrowser } from "../e2e/support/devtools.ts";
import type { Tool } from "./hunt-tools.ts";

/** Resolves with true when it is the user's turn, and with false at the verdict. Polling would add its gaps. */
const NEXT_TURN = `new Promise((resolve) => {
  const look = () => {
    const isOver = !document.querySelector(".hunt-instruction");
    if (isOver || document.querySelector("[data-turn]")) observer.disconnect(), resolve(!isOver);
  };
  const observer = new MutationObserver(look);
  observer.observe(document, { subtree: true, childList: true, attributes: true });
  look();
})`;

/** A hunt by hand in real DevTools, from Start to the verdict, by a user who takes no time. */
export function huntInPanel(browser: ExtensionBrowser): Tool {
  return async (url) => {
    const { panel, frontend, evaluate, close } = await browser.inspect(url);
    await evaluate("ready.then(() => {})");
    await panel.getByRole("gridcell").first().waitFor();
    await panel.getByRole("button", { name: "Hunt…" }).click();
    await panel.getByRole("combobox", { name: "Repeats" }).selectOption(String(DEFAULT_CYCLES));
    const startedAt = performance.now();
    await panel.getByRole("button", { name: "Start" }).click();
    while (await panel.evaluate(NEXT_TURN)) {
      await evaluate("step()");
      await frontend.keyboard.press("Enter");
    }
    const seconds = (performance.now() - startedAt) / 1000;
    await panel.getByText(/^Hunt:/).waitFor();
    const confirmed = panel.getByRole("article").filter({ hasText: "Confirmed" });
    const names = await confirmed.getByRole("heading").allTextContents();
    await close();
    return { seconds, verdict: names[0] ?? "none", reported: null };
  };
}
