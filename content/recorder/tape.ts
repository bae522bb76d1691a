import type { Omission, Recorded } from "../../core/flows/page-script.ts";

const LONGEST_WAIT_MS = 300;
/** Nobody asks any more once DevTools has closed, and then nothing should listen. */
const ABANDONED_MS = 30_000;

/** One recording: its listeners, and the steps that have not been taken away yet. */
export class Tape {
  readonly #ending = new AbortController();
  readonly signal: AbortSignal = this.#ending.signal;
  #news: Recorded = { steps: [], omissions: [] };
  #onNews = (): void => {};
  #abandonment: ReturnType<typeof setTimeout> | undefined;

  /** Hears the user's own events, before the page's elements do. */
  listen<Type extends keyof WindowEventMap>(
    type: Type,
    listener: (event: WindowEventMap[Type], target: Element) => void,
  ): void {
    const relay = (event: WindowEventMap[Type]): void => {
      const [target] = event.composedPath();
      if (event.isTrusted) listener(event, target instanceof Element ? target : document.documentElement);
    };
    addEventListener(type, relay, { capture: true, passive: true, signal: this.signal });
  }

  add(...steps: object[]): void {
    this.#news.steps.push(...steps);
    this.#onNews();
  }

  omit(omission: Omission): void {
    this.#news.omissions.push(omission);
  }

  async take(): Promise<Recorded> {
    clearTimeout(this.#abandonment);
    this.#abandonment = setTimeout(() => this.stop(), ABANDONED_MS);
    if (this.#news.steps.length === 0) {
      await new Promise<void>((resolve) => {
        this.#onNews = resolve;
        setTimeout(resolve, LONGEST_WAIT_MS);
      });
    }
    return this.#drain();
  }

  stop(): Recorded {
    clearTimeout(this.#abandonment);
    this.#ending.abort();
    return this.#drain();
  }

  #drain(): Recorded {
    const news = this.#news;
    this.#news = { steps: [], omissions: [] };
    return news;
  }
}
