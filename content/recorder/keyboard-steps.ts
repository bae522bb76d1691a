import { takesTyping } from "./elements.ts";
import { isSecret } from "./secrets.ts";
import { selectorsOf } from "./selectors.ts";
import type { Tape } from "./tape.ts";

const MODIFIERS = ["Control", "Alt", "Meta", "Shift"];
const NOT_KEYS = [...MODIFIERS, "AltGraph", "CapsLock", "Dead", "Process", "Unidentified"];
/** The keys that do more in a field than edit its text. */
const COMMAND_KEYS = /^(Enter|Tab|Escape|ArrowUp|ArrowDown|F\d+)$/;
const CLICKED_INPUTS = ["checkbox", "radio", "button", "submit", "reset", "image"];

/** The steps, between the pressing and the release of the modifier keys that the event has. */
export function withModifiers(event: KeyboardEvent | MouseEvent, steps: object[]): object[] {
  const held = MODIFIERS.filter((key) => event.getModifierState(key));
  return [
    ...held.map((key) => ({ type: "keyDown", key })),
    ...steps,
    ...held.map((key) => ({ type: "keyUp", key })),
  ];
}

/** An element that cannot take the focus has it only on behalf of a field in its closed shadow root. */
function mayHideField(element: Element): boolean {
  const mayBeHost =
    element.localName.includes("-") ||
    ((element as HTMLElement).tabIndex < 0 && !element.hasAttribute("tabindex"));
  return mayBeHost && !element.shadowRoot && element !== document.body;
}

function isWorthRecording(
  { key, ctrlKey, metaKey, altKey, isComposing }: KeyboardEvent,
  target: Element,
): boolean {
  if (NOT_KEYS.includes(key) || isComposing) return false;
  if (target instanceof HTMLSelectElement) return key === "Tab" || key === "Escape";
  if (COMMAND_KEYS.test(key)) return true;
  if (isSecret(target) || mayHideField(target)) return false;
  // What is typed or pasted is recorded as the field's new value. Windows reports AltGr as Control and Alt.
  return !takesTyping(target) || ((ctrlKey || metaKey) && !altKey && /^[^acvxyz]$/i.test(key));
}

export function recordKeyboard(tape: Tape): void {
  tape.listen("keydown", (event, target) => {
    const { key } = event;
    if (!isWorthRecording(event, target)) return;
    tape.add(
      ...withModifiers(event, [
        { type: "keyDown", key },
        { type: "keyUp", key },
      ]),
    );
  });
  tape.listen("input", (_, target) => {
    const { type, value, isContentEditable, textContent } = target as HTMLInputElement;
    if (isSecret(target)) return tape.omit("password");
    if (type === "file") return tape.omit("file");
    if (CLICKED_INPUTS.includes(type) || (value === undefined && !isContentEditable)) return;
    tape.add({ type: "change", selectors: selectorsOf(target), value: value ?? textContent });
  });
}
