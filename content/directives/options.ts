import { listFrom } from "../base/containers.ts";
import { isObject, sliceText, toText } from "../base/intrinsics.ts";
import { attributeNames, attributeOf } from "../values/nodes.ts";
import { clip, textOf } from "../values/preview.ts";
import { classNameOf, firstKeys, ownDescriptor, ownValue } from "../values/reflection.ts";

/* Options as the protocol has them: a line `name: value` for each. */

const MOST_OPTIONS = 12;

export function optionLine(name: PropertyKey, value: unknown): string {
  return `${clip(toText(name), 40)}: ${textOf(value, true)}`;
}

/** Leaves out the empty ones. */
export function joinLines(lines: ArrayLike<string>): string {
  let text = "";
  for (let index = 0; index < lines.length; index++)
    text += (text && lines[index] && "\n") + (lines[index] as string);
  return text;
}

/** A plain object's properties, or else the one value. */
export function valueLines(value: unknown): string {
  if (value === undefined) return "";
  if (!isObject(value) || classNameOf(value) !== "Object") return `value: ${textOf(value)}`;
  // Written out, since the engine has no fast `map` for a List.
  const lines = firstKeys(value, MOST_OPTIONS);
  for (let index = 0; index < lines.length; index++) {
    const key = lines[index] as PropertyKey;
    const option = ownValue(value, key);
    const isGetter = option === undefined && ownDescriptor(value, key)?.get;
    lines[index] = isGetter ? `${clip(toText(key), 40)}: (…)` : optionLine(key, option);
  }
  return joinLines(lines as ArrayLike<string>);
}

/** The attributes whose names start with `prefix`, less that prefix. */
export function attributeLines(element: Element, prefix = ""): string {
  return joinLines(
    listFrom(attributeNames(element))
      .filter((name) => sliceText(name, 0, prefix.length) === prefix)
      .slice(0, MOST_OPTIONS)
      .map((name) => optionLine(sliceText(name, prefix.length), attributeOf(element, name))),
  );
}

/** The new values in what both Angulars pass to their hook for changes. */
export function changeLines(changes: unknown): string {
  const keys = isObject(changes) ? firstKeys(changes, MOST_OPTIONS) : listFrom<PropertyKey>([]);
  return joinLines(keys.map((key) => optionLine(key, ownValue(ownValue(changes, key), "currentValue"))));
}
