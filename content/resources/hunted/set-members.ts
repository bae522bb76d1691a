import type { ResourceKind } from "../../../core/protocol/resources.ts";
import { referent } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

/** What one of the browser's own sets has. The set is the `target`, and the member the `callback`. */
function membersOf(kind: ResourceKind, className: string): Resource {
  const has = memberOf<boolean>(className, "has");
  const resource: Resource = {
    kind,
    watch() {
      huntCalls(prototypeNamed(className), "add", (set: object, { 0: member }: object[], wrapper) => {
        const key = huntedKey(`${identify(set)} ${identify(member as object)}`);
        acquire(new Acquisition(resource, key, "", set, member), wrapper);
      });
    },
    lasts: ({ callback }: Acquisition, set: object) => has(set, referent(callback)),
  };
  return resource;
}

export const fonts: Resource = membersOf("font", "FontFaceSet");
fonts.sample = memberOf<string>("FontFace", "family");

export const highlightRanges: Resource = membersOf("highlight-range", "Highlight");
