import type { Match } from "../../core/protocol/directives.ts";
import { listFrom } from "../base/containers.ts";
import { lowerCase } from "../base/intrinsics.ts";
import { attributeOf, isElement, tagOf } from "../values/nodes.ts";

/** How a node names a directive: as it is, after `data-`, or after the framework's own prefix. */
export function matchOf(node: Node, name: string, prefix: string): Match {
  if (!isElement(node)) return "comment";
  const aliases = listFrom([name, `data-${name}`, prefix + name]);
  if (aliases.includes(tagOf(node))) return "tag";
  return aliases.some((alias) => attributeOf(node, alias) !== null) ? "attribute" : "class";
}

/** `datePicker` as it is written in markup: `date-picker`. */
export function kebabCase(name: string): string {
  let kebab = "";
  for (let index = 0; index < name.length; index++) {
    const lower = lowerCase(name[index] as string);
    kebab += index > 0 && lower !== name[index] ? `-${lower}` : lower;
  }
  return kebab;
}
