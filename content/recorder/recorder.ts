import type { Recorded } from "../../core/flows/page-script.ts";
import { recordKeyboard } from "./keyboard-steps.ts";
import { recordClicksAndScrolls, recordHovers } from "./pointer-steps.ts";
import { notePasswordFields } from "./secrets.ts";
import { Tape } from "./tape.ts";

interface NavigateEvent extends Event {
  userInitiated: boolean;
  navigationType: string;
  destination: { url: string };
}

let current: Tape | undefined;

/** The browser's Back and Forward buttons. */
function recordTraversals(tape: Tape): void {
  const onNavigate = (event: Event): void => {
    const { userInitiated, navigationType, destination } = event as NavigateEvent;
    if (userInitiated && navigationType === "traverse") tape.add({ type: "navigate", url: destination.url });
  };
  const { navigation } = window as unknown as { navigation: EventTarget };
  if (window === top) navigation.addEventListener("navigate", onNavigate, { signal: tape.signal });
}

function start(): Tape {
  const tape = new Tape();
  tape.listen("pointerdown", notePasswordFields);
  tape.listen("keydown", notePasswordFields);
  // Hovers first, since one that a click ends comes before that click.
  for (const record of [recordHovers, recordClicksAndScrolls, recordKeyboard, recordTraversals]) record(tape);
  return tape;
}

export function takeRecorded(): Promise<Recorded> {
  if (!current || current.signal.aborted) current = start();
  return current.take();
}

export function stopRecording(): Recorded {
  return current?.stop() ?? { steps: [], omissions: [] };
}
