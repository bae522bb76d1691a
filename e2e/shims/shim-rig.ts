import { readFile } from "node:fs/promises";
import { join } from "node:path";
import privateStoresScript from "../../content/shims/private-stores.ts?page-script";
import type { ShimUse } from "../../core/protocol/shims.ts";
import { shimName } from "../../core/rules/shims/designs.ts";
import { findPrivateStores } from "../../core/session/shims-scan.ts";
import type { ProbePage, ProbeRig } from "../support/probe-page.ts";
import { PROJECT_ROOT } from "../support/server.ts";

/** A script tag for a fixture's minified bundle, whose exports are the global `bundle`. */
export async function bundleTag({ server }: ProbeRig, fixture: string): Promise<string> {
  return `<script src="${await server.bundle(`e2e/shims/fixtures/${fixture}`)}"></script>`;
}

export function packageTag(path: string): string {
  return `<script src="/node_modules/${path}"></script>`;
}

/** The packages, each behind `load[name]()`. Benvie's reads its own function names, so it cannot be minified. */
export async function packagesTag(rig: ProbeRig): Promise<string> {
  const source = await readFile(join(PROJECT_ROOT, "e2e/node_modules/weakmap/weakmap.js"), "utf8");
  const wrapped = `load.weakmap = () => { const module = {}; ${source}\nreturn module.exports };`;
  const weakmap = rig.server.serve("/node_modules/weakmap/module.js", wrapped);
  return `${await bundleTag(rig, "packages.cjs")}<script src="${weakmap}"></script>`;
}

/** What legacy mode runs before the page. */
export function hiding(...kinds: string[]): { initScript: string } {
  return { initScript: kinds.map((kind) => `__KEYHOLE__.hide("${kind}");`).join("") };
}

/** The rows of the Shims view once settled, with each count added up. */
export async function settledShims(page: ProbePage) {
  const { shims } = await page.settle();
  return shims.shims.map((shim) => {
    const total = (count: keyof ShimUse) => shim.uses.reduce((sum, use) => sum + Number(use[count]), 0);
    const counts = ["instances", "keys", "detached", "orphaned", "outliving", "piled"] as const;
    return {
      ...shim,
      label: shimName(shim),
      ...Object.fromEntries(counts.map((each) => [each, total(each)])),
    };
  });
}

export function deepScan(page: ProbePage): Promise<void> {
  return findPrivateStores(page.cdp, page.session.client, privateStoresScript);
}

/** An expression that calls `use`, the source of a function, with elements that are in no document. */
export function withRemoved(count: number, use: string): string {
  return `for (let n = 0; n < ${count}; n++) (${use})(document.createElement("li"), n); undefined`;
}
