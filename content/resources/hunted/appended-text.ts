import { listFrom } from "../../base/containers.ts";
import { identify, identityOf } from "../../values/handles.ts";
import { isElement, tagOf } from "../../values/nodes.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { huntAccessor, huntCalls, huntedKey } from "./until-hunt-ends.ts";

/** Its `target` is the node, and each character counts as one. */
interface AppendedText extends Acquisition {
  read(node: object): string;
}

/** Shorter texts are labels and counters. */
const SHORTEST = 500;
const PROPERTIES = listFrom([
  { className: "Node", key: "textContent" },
  { className: "Node", key: "nodeValue" },
  { className: "CharacterData", key: "data" },
  { className: "HTMLElement", key: "innerText" },
  { className: "HTMLTextAreaElement", key: "value" },
]);
const textContent = memberOf<string>("Node", "textContent");
const textAreaValue = memberOf<string>("HTMLTextAreaElement", "value");

function note(node: object, key: string, wrapper: object): void {
  const read = key === "value" ? textAreaValue : textContent;
  // The text of a `<style>` counts as rules.
  if (read(node).length < SHORTEST || (isElement(node) && tagOf(node) === "style")) return;
  const text = new Acquisition(appendedText, huntedKey(`${identify(node)} text`), key, node) as AppendedText;
  text.read = read;
  acquire(text, wrapper);
}

/** Text that only a node keeps, as `+=` leaves it. It lives outside the script heap, where no total shows it. */
export const appendedText: Resource = {
  kind: "text",
  watch() {
    for (const { className, key } of PROPERTIES) {
      let lastRead: number | undefined;
      huntAccessor(prototypeNamed(className), key, "get", (node: object, _, __, text: string | null) => {
        lastRead = text && text.length >= SHORTEST ? identify(node) : undefined;
      });
      huntAccessor(prototypeNamed(className), key, "set", (node: object, _, wrapper) => {
        if (lastRead !== undefined && lastRead === identityOf(node)) note(node, key, wrapper);
        lastRead = undefined;
      });
    }
    huntCalls(prototypeNamed("CharacterData"), "appendData", (node: object, _, wrapper) =>
      note(node, "data", wrapper),
    );
  },
  measure({ read }: AppendedText, node: object) {
    const { length } = read(node);
    return { count: length, bytes: length };
  },
};
