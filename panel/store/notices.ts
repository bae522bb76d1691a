import { type Signal, signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";

export interface Notice {
  /** Backticks mark code. */
  text: string;
  tone: "info" | "error";
}

const INFO_SHOWN_MS = 5_000;

/** The outcome of the user's last action. An error stays until it is dismissed or replaced. */
export class Notices {
  readonly current: Signal<Notice | null> = signal(null);
  #timer: ReturnType<typeof setTimeout> | undefined;

  show(text: string, tone: Notice["tone"] = "info"): void {
    clearTimeout(this.#timer);
    this.current.value = { text, tone };
    if (tone === "info") this.#timer = setTimeout(() => this.dismiss(), INFO_SHOWN_MS);
  }

  dismiss(): void {
    this.current.value = null;
  }

  /** Runs a user's action, and shows the text it answers with, or its error. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    try {
      const outcome = await action();
      if (typeof outcome === "string") this.show(outcome);
    } catch (error) {
      this.show(messageOf(error), "error");
    }
  }
}
