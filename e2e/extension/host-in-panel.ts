import hostScript from "../../extension/host/panel-host.ts?page-script";
import type { Inspection } from "../support/devtools.ts";

/**
 * Gives scripts in the real panel a `host` of their own, `context(label)` and `call(context, method)`, so that a
 * test can use the browser side without the views.
 */
export async function exposeHost({ panel }: Inspection): Promise<void> {
  await panel.evaluate(`{
    window.host = ${hostScript}.createPanelHost();
    window.context = async (label = "top frame") => (await host.contexts()).find((each) => each.label === label);
    window.call = async (context, method) => JSON.parse(await context.send(JSON.stringify({ method, params: {} })))?.result;
  }`);
}

/** Whether the extension's debugger is attached to the inspected tab. */
export function isDebuggerAttached({ panel }: Inspection): Promise<boolean> {
  return panel.evaluate(`chrome.debugger
    .sendCommand({ tabId: chrome.devtools.inspectedWindow.tabId }, "Runtime.getHeapUsage")
    .then(() => true, () => false)`);
}

export async function stopServiceWorker({ context, popup }): Promise<void> {
  const session = await context.newCDPSession(popup);
  await popup.evaluate(`chrome.runtime.sendMessage({ name: "listWorkers", args: [0] })`);
  const stopped = new Promise((resolve) =>
    session.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
      if (versions.some(({ runningStatus }) => runningStatus === "stopped")) resolve(null);
    }),
  );
  await session.send("ServiceWorker.enable");
  await session.send("ServiceWorker.stopAllWorkers");
  await stopped;
  await session.detach();
}
