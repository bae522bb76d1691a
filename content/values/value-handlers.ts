import type { Handlers } from "../../core/protocol/methods.ts";
import type { ValueRef, valueMethods } from "../../core/protocol/values.ts";
import { define, hasOwn, root } from "../base/intrinsics.ts";
import { entryPart } from "../collections/entry-pages.ts";
import { resolveHandle } from "./handles.ts";
import { highlight } from "./highlight.ts";
import { openHandle } from "./open-handle.ts";
import { propertyPage, propertyValue } from "./properties.ts";

function findValue(ref: ValueRef): unknown {
  if ("handle" in ref) return openHandle(ref.handle);
  if ("owner" in ref) return propertyValue(openHandle(ref.owner), ref.property);
  return entryPart(ref.collection, ref.entry, ref.part);
}

export const valueHandlers: Handlers<typeof valueMethods> = {
  properties: propertyPage,

  store({ value }) {
    let number = 1;
    while (hasOwn(root, `temp${number}`)) number++;
    const name = `temp${number}`;
    define(root, name, { value: findValue(value), writable: true, enumerable: true, configurable: true });
    return name;
  },

  highlight({ handle }) {
    highlight(handle === null ? undefined : resolveHandle(handle));
    return null;
  },
};
