import { root } from "../../base/intrinsics.ts";
import { referent } from "../../base/weak-refs.ts";
import { attributeOf, isElement, tagOf } from "../../values/nodes.ts";
import type { Acquisition, Resource } from "../ledger.ts";
import { frames } from "./frames.ts";
import { isStillInserted, watchInsertions } from "./insertions.ts";
import { memberOf } from "./natives.ts";
import { styleTexts } from "./style-rules.ts";
import { styleElements } from "./style-sheets.ts";

const LARGEST_COUNTED = 10_000;
const walkerOver = memberOf<TreeWalker>("Document", "createTreeWalker");
const nextNode = memberOf<Node | null>("TreeWalker", "nextNode");
const lengthOf = memberOf<number>("CharacterData", "length");
const firstChild = memberOf<Node | null>("Node", "firstChild");

function resourceFor(tag: string, node: Node, parent: Node): Resource {
  if (tag === "iframe") return frames;
  if (tag === "style" || (tag === "link" && attributeOf(node as Element, "rel") === "stylesheet"))
    return styleElements;
  return tag === "#text" && isElement(parent) && tagOf(parent) === "style" ? styleTexts : nodes;
}

/** Nodes that stay in the document or in a shadow root. Each counts once, however large its subtree. */
export const nodes: Resource = {
  kind: "node",
  watch: () => watchInsertions(resourceFor),
  lasts: isStillInserted,
  measure({ callback, detail }: Acquisition) {
    const top = referent(callback);
    const walker = firstChild(top) && walkerOver(root.document, top);
    let count = 1;
    while (walker && count < LARGEST_COUNTED && nextNode(walker)) count++;
    return { nodes: count, bytes: detail === "#text" ? lengthOf(top) : 0 };
  },
};
