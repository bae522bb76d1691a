import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { evaluateInPage } from "./inspected-window.ts";
import { identityExpression } from "./probe-identity.ts";

/** An expression for the window whose probe has `identity`, among those that the evaluating frame may touch. */
function findWindow(identity: string): string {
  return `(function find(view) {
    try { if (${identityExpression("view")} === ${JSON.stringify(identity)}) return view; } catch {}
    for (let index = 0, child; ; index++) {
      try { child = view[index]; } catch { return; }
      if (!child) return;
      if ((child = find(child))) return child;
    }
  })(this.top)`;
}

/**
 * Shows a handle's object in Elements or Sources. Only DevTools' own evaluation can, and it cannot address
 * every frame, so the frame at `viaUrl` reaches for it. Without `identity`, that frame has the object itself.
 */
export async function revealHandle(handle: number, viaUrl?: string, identity?: string): Promise<void> {
  const view = identity ? findWindow(identity) : "this";
  const outcome = await evaluateInPage(
    `((probe) => {
      if (!probe) return "unreachable";
      const value = probe.resolve(${Number(handle)});
      if (!value) return "collected";
      inspect(value);
    })(${view}?.${PROBE_GLOBAL})`,
    viaUrl,
  );
  if (outcome === "unreachable")
    throw new Error("DevTools does not let extensions reveal anything in this frame.");
  if (outcome === "collected") throw new Error("That value has been garbage-collected.");
}
