import { code } from "../findings/wording.ts";
import type { Describe } from "./wording.ts";

export const observers: Describe = ({ callback, detail, target }) => ({
  kind: "observers",
  name: callback || detail,
  formerNames: [detail],
  noun: callback ? detail : "observer",
  fate: "never disconnected",
  note: target.startsWith("<") || target === "document" ? `They watch ${code(target)}` : undefined,
  verb: "Started",
  remedy: "Call the observer's `disconnect` on teardown.",
  suspectFrom: 8,
});
