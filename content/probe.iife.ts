import { PROBE_GLOBAL } from "../core/protocol/wire.ts";
import { installDisguises } from "./base/disguise.ts";
import { watchGcEpoch } from "./base/gc-epoch.ts";
import { define, hasOwn, quietly, root } from "./base/intrinsics.ts";
import { watchCollections } from "./collections/wrappers.ts";
import { watchDirectives } from "./directives/directives.ts";
import { pageLocation } from "./page-start.ts";
import { probeApi } from "./probe-api.ts";
import { watchResources } from "./resources/resources.ts";
import { watchShims } from "./shims/shims.ts";
import { watchProxies } from "./values/proxies.ts";
import { watchWasmTables } from "./wasm/table-sources.ts";

/** Bot challenges fail a frame whose built-ins were wrapped. Those on other origins are never opted in. */
const isChallengeFrame = pageLocation.pathname.startsWith("/cdn-cgi/challenge-platform/");

if (!hasOwn(root, PROBE_GLOBAL) && !isChallengeFrame) {
  define(root, PROBE_GLOBAL, { value: probeApi });
  // One part's failure leaves the page and the other parts running.
  for (const install of [
    watchGcEpoch,
    installDisguises,
    watchProxies,
    watchCollections,
    watchShims,
    watchResources,
    watchDirectives,
    watchWasmTables,
  ]) {
    quietly<unknown>(install);
  }
}
