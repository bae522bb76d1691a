import { attribution } from "./base/attribution.ts";
import { List, SafeMap, SafeSet, SafeWeakMap } from "./base/containers.ts";
import { undisguised } from "./base/disguise.ts";
import { bare, freeze, later, root } from "./base/intrinsics.ts";
import { printStack } from "./base/stacks.ts";
import { componentOwner, unmountedComponent } from "./directives/components.ts";
import type { HeldResource } from "./resources/held-resources.ts";
import { textOf } from "./values/preview.ts";
import { behindProxies, noteOpaqueProxy } from "./values/proxies.ts";
import { classNameOf, sourceOf } from "./values/reflection.ts";
import { tableSources } from "./wasm/table-sources.ts";

/** What the reader adds to the toolkit. */
export const readerTools: {
  addStackOf?: (collection: object, key: unknown) => number | null;
  heldResources?: () => List<HeldResource>;
} = bare({});

/** For scripts that are evaluated later, when the page may have replaced or deleted the built-ins. */
export const toolkit = freeze(
  bare({
    NativeWeakMap: WeakMap,
    NativeWeakSet: WeakSet,
    List,
    SafeMap,
    SafeSet,
    SafeWeakMap,
    behindProxies,
    cancelLater: clearTimeout.bind(root),
    classNameOf,
    componentOwner,
    currentOwner: () => attribution.owner(),
    later,
    noteOpaqueProxy,
    printStack,
    readerTools,
    sourceOf,
    tableSources,
    textOf,
    undisguised,
    unmountedComponent,
  }),
);
export type Toolkit = typeof toolkit;
