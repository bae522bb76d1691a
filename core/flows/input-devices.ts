import type { Cdp } from "../host.ts";
import { pause } from "../pause.ts";
import { type Key, keyNamed, MODIFIER_BITS } from "./keys.ts";
import type { Point } from "./page-script.ts";

const OUTSIDE: Point = { x: -1, y: -1 };
/** Longer text goes in at once, as if pasted. */
const MOST_KEYSTROKES = 100;

export interface Press {
  button: string;
  clicks: number;
  heldMs: number;
}

/** The mouse and keyboard. The page cannot tell their events from a person's. */
export class InputDevices {
  readonly #cdp: Cdp;
  readonly #held = new Set<string>();
  #isPointerInside = false;

  constructor(cdp: Cdp) {
    this.#cdp = cdp;
  }

  async move(point: Point): Promise<void> {
    this.#isPointerInside = point !== OUTSIDE;
    await this.#mouse("mouseMoved", point);
  }

  async click(point: Point, { button, clicks, heldMs }: Press): Promise<void> {
    await this.move(point);
    for (let clickCount = 1; clickCount <= clicks; clickCount++) {
      await this.#mouse("mousePressed", { ...point, button, clickCount });
      if (heldMs > 0) await pause(heldMs);
      await this.#mouse("mouseReleased", { ...point, button, clickCount });
    }
  }

  /** A key that has no name here, such as a dead key, does nothing by itself. */
  async key(type: "keyDown" | "keyUp", name: string): Promise<void> {
    const known = keyNamed(name);
    if (!known) return;
    const { key, code, keyCode, text }: Key = known;
    if (type === "keyDown") this.#held.add(key);
    else this.#held.delete(key);
    const modifiers = this.#modifiers();
    const types = type === "keyDown" && (modifiers === 0 || modifiers === MODIFIER_BITS.Shift);
    const event = { type, key, code, modifiers, windowsVirtualKeyCode: keyCode };
    await this.#cdp.send("Input.dispatchKeyEvent", { ...event, text: types ? text : undefined });
  }

  /** Types over the selection. */
  async type(text: string): Promise<void> {
    if (text.length > MOST_KEYSTROKES || /\p{Cc}/u.test(text) || this.#held.size > 0) {
      await this.#cdp.send("Input.insertText", { text });
      return;
    }
    for (const name of text === "" ? ["Backspace"] : text) {
      await this.key("keyDown", name);
      await this.key("keyUp", name);
    }
  }

  /** Lets go of every key and takes the pointer off the page, which ends any hover. */
  async rest(): Promise<void> {
    for (const key of [...this.#held]) await this.key("keyUp", key);
    if (this.#isPointerInside) await this.move(OUTSIDE);
  }

  #modifiers(): number {
    return [...this.#held].reduce((bits, key) => bits | (MODIFIER_BITS[key] ?? 0), 0);
  }

  async #mouse(type: string, details: object): Promise<void> {
    await this.#cdp.send("Input.dispatchMouseEvent", { type, modifiers: this.#modifiers(), ...details });
  }
}
