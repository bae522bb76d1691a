import { takesTyping } from "./elements.ts";
import { pierce } from "./query.ts";

const SECRET_NAME =
  /pass(word|wd|code|phrase)|pwd|secret|one-time-code|cc-(number|csc)|\b(pin|otp|cvc|cvv)\b/i;
const NAMING_ATTRIBUTES = ["type", "autocomplete", "name", "id", "placeholder", "aria-label"];

/** "Show password" turns a field into plain text, and it is a password all the same. */
const known = new WeakSet<Element>();

/** Call it before each action of the user's, which may be the one that shows a password. */
export function notePasswordFields(): void {
  for (const field of pierce(document, "input[type=password]")) known.add(field);
}

export function isSecret(element: Element): boolean {
  if (!takesTyping(element)) return false;
  const labels = [...((element as HTMLInputElement).labels ?? [])].map(({ textContent }) => textContent);
  const names = [...NAMING_ATTRIBUTES.map((name) => element.getAttribute(name)), ...labels];
  const isMasked = /disc|circle|square/.test(
    getComputedStyle(element).getPropertyValue("-webkit-text-security"),
  );
  if (isMasked || SECRET_NAME.test(names.join(" "))) known.add(element);
  return known.has(element);
}
