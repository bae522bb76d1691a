import { code, plural } from "../findings/wording.ts";
import type { Describe } from "./wording.ts";

export const nodes: Describe = ({ detail, target, live, nodes: inSubtrees }) => {
  const noun = detail.startsWith("#") ? `${detail.slice(1)} node` : `${code(`<${detail}>`)} child`;
  return {
    kind: "attached-nodes",
    name: target,
    noun,
    nouns: detail.startsWith("#") ? `${noun}s` : `${noun}ren`,
    fate: "never removed",
    note: inSubtrees > live ? `With their contents they are ${plural(inSubtrees, "node")}` : undefined,
    verb: "Inserted",
    remedy: "Remove the node on teardown, and on an error too; or reuse one.",
  };
};

export const frames: Describe = ({ target }) => ({
  kind: "frames",
  name: target || "window.open",
  noun: target ? code("<iframe>") : "window",
  nouns: target ? `${code("<iframe>")} elements` : "windows",
  fate: target ? "never removed" : "never closed",
  verb: target ? "Inserted" : "Opened",
  remedy: target
    ? "Remove the frame on teardown: each keeps a whole document."
    : "Call the window's `close()` when it has served.",
});

export const appendedText: Describe = ({ detail, target }) => ({
  kind: "growing-string",
  name: `${target}.${detail}`,
  noun: "character",
  fate: "kept in the node",
  verb: "Appended",
  remedy: "Keep only the end of the text, or empty it once it has been read.",
});
