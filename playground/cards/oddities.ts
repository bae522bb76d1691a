import type { DemoCard } from "./card.ts";

/** What a demo made stays here until its next run, so that the panel has something to show. */
const exhibits: Record<string, unknown> = {};
Object.assign(window, { exhibits });

const oddKeysCard: DemoCard = {
  id: "odd-keys",
  title: "Keys that look alike",
  story:
    'Entries keep their insertion order. `1` and `"1"` are two keys, `NaN` is one, and `-0` is stored as `0`.',
  demo() {
    const oddKeys = new Map<unknown, string>();
    oddKeys.set("1", "a string").set(1, "a number").set(-0, "was -0");
    oddKeys.set(Number.NaN, "first NaN").set(Number.NaN, "second NaN");
    exhibits.oddKeys = oddKeys;
    return `oddKeys has ${oddKeys.size} entries`;
  },
};

const symbolKeysCard: DemoCard = {
  id: "symbol-keys",
  title: "Symbols as weak keys",
  story: "A WeakMap takes a symbol as a key, and its entry lasts as long as the symbol does.",
  demo() {
    const token = Symbol("session");
    const permissions = new WeakMap<symbol, string[]>();
    permissions.set(token, ["read", "write"]);
    exhibits.symbolKeys = { token, permissions };
    return `permissions has the key ${token.toString()}`;
  },
};

class Inventory extends Map<string, number> {}

const subclassCard: DemoCard = {
  id: "subclass",
  title: "A subclass",
  story: "`class Inventory extends Map` is listed under its own name.",
  demo() {
    const stock = new Inventory();
    stock.set("keys", 12).set("locks", 3);
    exhibits.stock = stock;
    return `stock is an Inventory of ${stock.size} entries`;
  },
};

const strayPropertiesCard: DemoCard = {
  id: "stray-properties",
  title: "Properties are not entries",
  story:
    "`map[key] = value` sets a property, which `get`, `has` and `size` know nothing of. The panel flags it.",
  demo() {
    const settings: Map<string, string> & { theme?: string } = new Map();
    settings.set("language", "en");
    settings.theme = "dark";
    exhibits.settings = settings;
    return `settings.size is ${settings.size}, and settings.has("theme") is ${settings.has("theme")}`;
  },
};

export const oddities: DemoCard[] = [oddKeysCard, symbolKeysCard, subclassCard, strayPropertiesCard];
