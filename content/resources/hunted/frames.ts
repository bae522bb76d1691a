import { root } from "../../base/intrinsics.ts";
import { referent } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { isStillInserted } from "./insertions.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

const isClosed = memberOf<boolean>("Window", "closed");

/** An `<iframe>` that stays in the document, as `nodes.ts` notices; or a window that stays open. */
export const frames: Resource = {
  kind: "frame",
  watch() {
    huntCalls(root, "open", (_, __, wrapper, opened: object | null) => {
      if (opened)
        acquire(new Acquisition(frames, huntedKey(identify(opened)), "window", undefined, opened), wrapper);
    });
  },
  lasts: (frame: Acquisition, parent: Node | undefined) =>
    parent ? isStillInserted(frame, parent) : referent(frame.callback) && !isClosed(referent(frame.callback)),
};
