import type { ResourceKind } from "../../core/protocol/resources.ts";
import { getterOf } from "../base/intrinsics.ts";
import { identify, identityOf } from "../values/handles.ts";
import { prototypeNamed, watchCalls, watchConstructions } from "./calls.ts";
import { Acquisition, acquire, ledger, type Resource } from "./ledger.ts";

/** The key of an object that is a resource itself. */
export function ownKey(object: object): string {
  return `#${identityOf(object)}`;
}

/** A class whose instances are held from `new` until `closer`, or until the other end takes `readyState` past open. */
export function closable(kind: ResourceKind, name: string, closer: string, hasReadyState?: true): Resource {
  const resource: Resource = {
    kind,
    watch() {
      watchConstructions(name, (made, _, wrapper) =>
        acquire(new Acquisition(resource, `#${identify(made)}`, name, made), wrapper),
      );
      watchCalls(prototypeNamed(name), closer, (self) => ledger.delete(ownKey(self)));
      if (!hasReadyState) return;
      const stateOf = getterOf<number>(prototypeNamed(name), "readyState");
      resource.lasts = (_, target) => stateOf(target) < 2;
    },
  };
  return resource;
}
