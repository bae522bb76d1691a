import { MAX_TEXT_CHARACTERS } from "../../core/protocol/wire.ts";
import {
  deref,
  is,
  isObject,
  lowerCase,
  quietly,
  quote,
  sliceText,
  toText,
  uncurry,
} from "../base/intrinsics.ts";
import { copyText } from "../base/stacks.ts";
import { brandOf, mapSize, regExpSource, setSize } from "./brands.ts";
import { isElement, nodeName, openingTag } from "./nodes.ts";
import { behindProxies, isProxy } from "./proxies.ts";
import { classNameOf, firstKeys, functionName, indexedLength, ownDescriptor } from "./reflection.ts";

const SHOWN_PROPERTIES = 4;
const NESTED_STRING_CHARACTERS = 40;
/** Printing a larger bigint takes too long. */
const HUGE_BIGINT = 10n ** 150n;
const isoDate = uncurry(Date.prototype.toISOString) as (self: unknown) => string;

/** Cuts text to what the protocol allows, as a copy that keeps no larger string alive. */
export function clip(text: string, most: number = MAX_TEXT_CHARACTERS): string {
  return text.length > most ? copyText(`${sliceText(text, 0, most)}…`) : text;
}

function primitiveText(value: unknown, nested: boolean): string {
  if (typeof value === "string") return quote(clip(value, nested ? NESTED_STRING_CHARACTERS : 180));
  if (typeof value === "bigint") return value > HUGE_BIGINT || value < -HUGE_BIGINT ? "…n" : `${value}n`;
  return is(value, -0) ? "-0" : clip(toText(value));
}

function propertiesText(owner: object, indexed: boolean): string {
  const keys = firstKeys(owner, SHOWN_PROPERTIES + 1);
  const parts = keys.map((key, index) => {
    if (index === SHOWN_PROPERTIES) return "…";
    const descriptor = ownDescriptor(owner, key);
    const value = descriptor?.get ? "(…)" : textOf(descriptor?.value, true);
    return indexed ? value : `${clip(toText(key), 30)}: ${value}`;
  });
  return parts.join(", ");
}

function plainText(value: object, className: string, nested: boolean): string {
  const length = indexedLength(value);
  if (length !== undefined) {
    const head = `${className}(${length})`;
    return nested ? head : `${head} [${propertiesText(value, true)}]`;
  }
  const prefix = className === "Object" ? "" : className;
  if (nested) return prefix || "{…}";
  return `${prefix}${prefix && " "}{${propertiesText(value, false)}}`;
}

function objectText(value: object, nested: boolean): string {
  if (isProxy(value)) {
    const target = behindProxies(value);
    return target ? `Proxy(${objectText(target, nested)})` : "Proxy";
  }
  if (typeof value === "function") return `ƒ ${clip(functionName(value))}()`;
  const className = clip(classNameOf(value));
  const brand = brandOf(value);
  switch (brand) {
    case "node":
      return isElement(value) ? openingTag(value) : lowerCase(nodeName(value));
    case "Map":
    case "Set":
      return `${className || brand}(${(brand === "Map" ? mapSize : setSize)(value)})`;
    case "WeakMap":
    case "WeakSet":
      return className || brand;
    case "weakref": {
      if (nested) return "WeakRef";
      const target = deref(value as WeakRef<object>);
      return `WeakRef → ${target === undefined ? "(collected)" : textOf(target, brandOf(target) === "weakref")}`;
    }
    case "date":
      return quietly(() => isoDate(value)) ?? "Invalid Date";
    case "regexp":
      return `/${clip(regExpSource(value))}/`;
    default:
      return plainText(value, className, nested);
  }
}

/** A value in one line, as the Console would show it. `nested` gives the short form used inside another. */
export function textOf(value: unknown, nested = false): string {
  return clip(
    quietly(() => (isObject(value) ? objectText(value, nested) : primitiveText(value, nested))) ?? "{…}",
  );
}
