import type { Handlers, methods } from "../core/protocol/methods.ts";
import type { ProbeApi } from "../core/protocol/wire.ts";
import { isOwnContainer } from "./base/containers.ts";
import { checkGcEpoch } from "./base/gc-epoch.ts";
import { type AnyFunction, bare, freeze, isObject, parseJson } from "./base/intrinsics.ts";
import { toJson } from "./base/json.ts";
import { Refusal } from "./base/refusal.ts";
import { startSlice } from "./base/slices.ts";
import { collectionHandlers } from "./collections/collection-handlers.ts";
import { recording } from "./collections/recording.ts";
import { collectionById, registry } from "./collections/registry.ts";
import { directiveHandlers } from "./directives/directives.ts";
import { hideNative } from "./legacy-mode.ts";
import { pageHandlers } from "./page-handlers.ts";
import { shimHandlers } from "./shims/shims.ts";
import { toolkit } from "./toolkit.ts";
import { handleFor, resolveHandle } from "./values/handles.ts";
import { isProxy } from "./values/proxies.ts";
import { valueHandlers } from "./values/value-handlers.ts";

const handlers: Handlers<typeof methods> = bare({
  ...pageHandlers,
  ...valueHandlers,
  ...collectionHandlers,
  ...directiveHandlers,
  ...shimHandlers,
});

/** Tells this document from the one before and after it. `Math.random` would disturb a seeded page. */
const page = crypto.getRandomValues(new Uint32Array(2)).join("-");

function withoutPrototypes(_key: string, value: unknown): unknown {
  return isObject(value) ? bare(value) : value;
}

function call(request: string): string {
  try {
    const { page: addressee, method, params } = parseJson(request, withoutPrototypes);
    if ((addressee ?? page) !== page) throw new Refusal("The request is for another document.");
    const handler: AnyFunction | undefined = handlers[method as keyof typeof handlers];
    if (!handler) throw new Refusal("This page runs another version of the probe. Reload it.");
    // A look at the sentinel would spare it from the very collection that is being invited.
    if (method !== "inviteGc") checkGcEpoch();
    startSlice();
    return toJson({ page, result: handler(params) });
  } catch (thrown) {
    return toJson({
      page,
      error: Refusal.messageOf(thrown) ?? "The probe could not read that from the page.",
    });
  }
}

export const probeApi: ProbeApi = freeze(
  bare<ProbeApi>({
    call,
    resolve: resolveHandle,
    handle: handleFor,
    idOf: (collection) => registry.get(collection)?.id,
    collection: collectionById,
    hide: hideNative,
    isProxy,
    toolkit,
    owns: (value) => !isProxy(value) && isOwnContainer(value),
    unobserved(work) {
      recording.unobserved++;
      try {
        return work();
      } finally {
        recording.unobserved--;
      }
    },
  }),
);
