import { aliasesOf, matchOf } from "./matching.ts";

/** `this` is one object for the life of a binding. */
export type Callback<Scope> = (this: Scope, element: HTMLElement, options: unknown) => void;

export interface Callbacks<Scope> {
  load?: Callback<Scope>;
  alter?: Callback<Scope>;
  unload?: Callback<Scope>;
}

interface Binding {
  scope: object;
  source: string;
  options: unknown;
}

/** `test` gives `directiveTest`, and `date-picker` gives `directiveDatePicker`. */
function scopeProperty(name: string): string {
  return `directive-${name}`.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** One registered directive, and its bindings to elements. */
export class Definition {
  readonly name: string;
  readonly #aliases: string[];
  readonly #callbacks: Callbacks<object>;
  readonly #bindings = new WeakMap<Element, Binding>();

  constructor(name: string, { load, alter, unload }: Callbacks<object>) {
    this.name = name;
    this.#aliases = aliasesOf(name);
    this.#callbacks = { load: load ?? alter, alter, unload };
  }

  isBound(element: Element): boolean {
    return this.#bindings.has(element);
  }

  /** Loads or alters, if the element is in the document and matches. */
  bind(element: Element): void {
    const match = document.contains(element) && matchOf(element, this.#aliases);
    const known = this.#bindings.get(element);
    if (!match || known?.source === match.source) return;
    const binding = { scope: known?.scope ?? {}, source: match.source, options: match.readOptions() };
    this.#bindings.set(element, binding);
    Reflect.defineProperty(element, scopeProperty(this.name), { value: binding.scope, configurable: true });
    this.#run(known ? this.#callbacks.alter : this.#callbacks.load, element, binding);
  }

  /** Unloads, if the element has left the document or no longer matches. */
  release(element: Element): void {
    const binding = this.#bindings.get(element);
    if (!binding || (document.contains(element) && matchOf(element, this.#aliases))) return;
    this.#bindings.delete(element);
    this.#run(this.#callbacks.unload, element, binding);
    Reflect.deleteProperty(element, scopeProperty(this.name));
  }

  #run(callback: Callback<object> | undefined, element: Element, { scope, options }: Binding): void {
    try {
      callback?.call(scope, element as HTMLElement, options);
    } catch (error) {
      console.error(`Directive "${this.name}" threw:`, error);
    }
  }
}
