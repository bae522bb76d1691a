import type { Unsubscribe } from "../../core/host.ts";

/* The Recorder panel calls the DevTools page, and Keyhole's panel may not have loaded yet. */

const KEY = "offered recording";

/** For the DevTools page: lists Keyhole among the Recorder panel's ways to replay. */
export function joinRecorder(panel: Partial<chrome.devtools.panels.ExtensionPanel>): void {
  const recorder = chrome.devtools.recorder;
  // Before Chrome 140, an extension cannot show its own panel.
  const hint = panel.show ? null : recorder.createView("Keyhole", "/extension/devtools/recorder-hint.html");
  const replay = (recording: object): void => {
    sessionStorage.setItem(KEY, JSON.stringify(recording));
    (hint ?? panel).show?.();
  };
  // With no media type, it is not listed as a format to export in.
  recorder.registerRecorderExtensionPlugin({ replay }, "Hunt with Keyhole", undefined as never);
}

export function onRecordingOffered(listener: (json: unknown) => void): Unsubscribe {
  const take = (): void => {
    const json = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    if (json !== null) listener(JSON.parse(json));
  };
  take();
  addEventListener("storage", take);
  return () => removeEventListener("storage", take);
}
