import { type AnyFunction, indexInText, root, sliceText, uncurry } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import { clip, tagOf } from "../deep-scan/reflection.ts";

/** A name that a person chose. A build's or a framework's own has a colon, or a run of digits or mixed characters. */
const CHOSEN = /^[A-Za-z][\w-]{0,29}$/;
const GENERATED = /\d{2}|\d[A-Za-z]|^(?:css|sc|svelte|ng)-/;
const attributeOf: (element: object, name: string) => string | null = uncurry(
  root.Element?.prototype.getAttribute as AnyFunction,
);

function chosen(element: object, attribute: string): string {
  const value = `${attributeOf(element, attribute) ?? ""} `;
  const first = sliceText(value, 0, indexInText(value, " "));
  return matches(CHOSEN, first) && !matches(GENERATED, first) ? first : "";
}

/** `button#save`, `li.row` or `output`. */
export function shortSelector(element: object): string {
  const id = chosen(element, "id");
  const className = id ? "" : chosen(element, "class");
  return `${clip(tagOf(element), 60)}${id && `#${id}`}${className && `.${className}`}`;
}
