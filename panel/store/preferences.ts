import { type Signal, signal } from "@preact/signals";
import * as v from "valibot";
import type { PanelHost } from "../../core/host.ts";

type Storage = Pick<PanelHost, "readPreference" | "writePreference">;

const STORAGE_KEY = "panel";

async function readAll(storage: Storage): Promise<Record<string, unknown>> {
  const stored = await storage.readPreference(STORAGE_KEY).catch(() => null);
  return v.is(v.record(v.string(), v.unknown()), stored) ? stored : {};
}

/** Signals that outlive DevTools. They are read once, before the first render, so nothing jumps. */
export class Preferences {
  readonly #storage: Storage;
  readonly #stored: Record<string, unknown>;
  readonly #signals = new Map<string, Signal<unknown>>();
  #unsaved: Record<string, unknown> = {};
  #saving: Promise<unknown> = Promise.resolve();

  static async load(storage: Storage): Promise<Preferences> {
    return new Preferences(storage, await readAll(storage));
  }

  private constructor(storage: Storage, stored: Record<string, unknown>) {
    this.#storage = storage;
    this.#stored = stored;
  }

  /** The same signal for the same key. A stored value that fails `schema` gives way to `fallback`. */
  get<Value>(key: string, schema: v.GenericSchema<unknown, Value>, fallback: NoInfer<Value>): Signal<Value> {
    const known = this.#signals.get(key);
    if (known) return known as Signal<Value>;
    const stored = v.safeParse(schema, this.#stored[key]);
    const preference = signal(stored.success ? stored.output : fallback);
    this.#signals.set(key, preference);
    let isInitial = true;
    preference.subscribe((value) => {
      if (!isInitial) this.#save(key, value);
      isInitial = false;
    });
    return preference;
  }

  /** Merges into what is stored now, since the panel of another tab may have saved other keys. */
  #save(key: string, value: unknown): void {
    const isQueued = Object.keys(this.#unsaved).length > 0;
    this.#unsaved[key] = value;
    if (isQueued) return;
    this.#saving = this.#saving
      .then(async () => {
        const merged = { ...(await readAll(this.#storage)), ...this.#unsaved };
        this.#unsaved = {};
        await this.#storage.writePreference(STORAGE_KEY, merged);
      })
      .catch((error) => console.warn("Keyhole could not save its preferences.", error));
  }
}
