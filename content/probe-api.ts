import type { Handlers, MethodName, methods } from "../core/protocol/methods.ts";
import type { Request } from "../core/protocol/page.ts";
import { NO_READER, type ProbeApi } from "../core/protocol/wire.ts";
import { isOwnContainer } from "./base/containers.ts";
import { checkGcEpoch } from "./base/gc-epoch.ts";
import { type AnyFunction, bare, freeze, isObject, parseJson, root } from "./base/intrinsics.ts";
import { toJson } from "./base/json.ts";
import { Refusal } from "./base/refusal.ts";
import { startSlice } from "./base/slices.ts";
import { recording } from "./collections/recording.ts";
import { collectionById, registry } from "./collections/registry.ts";
import { hideNative } from "./legacy-mode.ts";
import { toolkit } from "./toolkit.ts";
import { handleFor, resolveHandle } from "./values/handles.ts";
import { isProxy } from "./values/proxies.ts";

/** The build defines these around the bundle: its hash, itself, and the exports that the reader imports. */
declare const PROBE_BUILD: string;
declare const probeScript: object;
declare function probeExports(): object;

const { createObjectURL, revokeObjectURL } = URL;

let handlers: Handlers<typeof methods> | undefined;
let readerScript: object | undefined;
let isReaderForeign = false;

export function answerWith(readers: Handlers<typeof methods>): void {
  handlers ??= bare(readers);
}

/** Tells this document from the one before and after it. `Math.random` would disturb a seeded page. */
const page = crypto.getRandomValues(new Uint32Array(2)).join("-");

function withoutPrototypes(_key: string, value: unknown): unknown {
  return isObject(value) ? bare(value) : value;
}

export function answer({ method, params }: Request): unknown {
  const handler: AnyFunction | undefined = handlers?.[method as MethodName];
  if (!handler) throw new Refusal("This page runs another version of the probe. Reload it.");
  return handler(params);
}

function call(text: string): string {
  try {
    const request = parseJson(text, withoutPrototypes);
    if ((request.page ?? page) !== page) throw new Refusal("The request is for another document.");
    if (!handlers && !isReaderForeign) return NO_READER;
    // A look at the sentinel would spare it from the very collection that is being invited.
    if (request.method !== "inviteGc") checkGcEpoch();
    startSlice();
    return toJson({ page, result: answer(request) });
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
    link(build, reader) {
      isReaderForeign = build !== PROBE_BUILD;
      if (isReaderForeign) return;
      readerScript = reader;
      reader(probeExports);
    },
    resolve: resolveHandle,
    handle: handleFor,
    idOf: (collection) => registry.get(collection)?.id,
    collection: collectionById,
    hide: hideNative,
    isProxy,
    fetch: fetch.bind(root),
    objectUrl(blob: Blob) {
      const url = createObjectURL(blob);
      return { url, revoke: () => revokeObjectURL(url) };
    },
    toolkit,
    script: probeScript,
    readerScript: () => readerScript,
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
