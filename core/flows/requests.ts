import type { Cdp, Unsubscribe } from "../host.ts";

/** These stay open by design, or change nothing that a step waits for. */
const UNAWAITED = ["EventSource", "WebSocket", "Media", "Ping", "Image", "Font", "Prefetch", "Other"];

/** With no room for bodies, which would pile up in the page's process. */
export const ENABLE_REQUESTS: [string, Record<string, unknown>] = [
  "Network.enable",
  { maxTotalBufferSize: 0, maxResourceBufferSize: 0 },
];

interface RequestEvent {
  requestId: string;
  /** Empty for a worker's script, whose end only the worker hears of. */
  loaderId: string;
  type?: string;
  request: { url: string };
}

/** The page's requests that are under way, once `ENABLE_REQUESTS` is sent. */
export class Requests {
  /** By id, each one's URL without its query. */
  readonly #pending = new Map<string, string>();
  /** By id, when each began, also if nothing waits for its address. */
  readonly #sentAt = new Map<string, number>();
  readonly #background = new Set<string>();
  #recent = new Set<string>();
  readonly stop: Unsubscribe;

  constructor(cdp: Cdp) {
    const onStart = ({ requestId, loaderId, type = "", request }: RequestEvent): void => {
      const [address = ""] = request.url.split(/[?#]/, 1);
      if (!loaderId || UNAWAITED.includes(type)) return;
      this.#sentAt.set(requestId, Date.now());
      if (!this.#background.has(address)) this.#pending.set(requestId, address);
    };
    const onEnd = ({ requestId }: RequestEvent): void => {
      const address = this.#pending.get(requestId);
      if (address) this.#recent.add(address);
      this.#pending.delete(requestId);
      this.#sentAt.delete(requestId);
    };
    const stops = [
      cdp.on("Network.requestWillBeSent", onStart),
      cdp.on("Network.loadingFinished", onEnd),
      cdp.on("Network.loadingFailed", onEnd),
    ];
    this.stop = () => {
      for (const stop of stops) stop();
    };
  }

  unanswered(): number[] {
    return [...this.#sentAt.values()];
  }

  /** The addresses that are being asked, or have answered since the last call. */
  takeActive(): string[] {
    const active = [...this.#pending.values(), ...this.#recent];
    this.#recent = new Set();
    return active;
  }

  /** For a long poll, or a page that asks without pause: nothing waits for these addresses again. */
  ignore(addresses: readonly string[]): void {
    for (const address of addresses) this.#background.add(address);
    this.#pending.clear();
  }
}
