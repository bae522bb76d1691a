import type { PageContext, PanelHost } from "../../core/host.ts";
import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { BROWSER } from "../browser-name.ts";
import { devToolsUrl } from "./contexts.ts";
import { evaluateInPage } from "./inspected-window.ts";
import { identityExpression, identityOf } from "./probe-identity.ts";

type Selected = Awaited<ReturnType<PanelHost["selectedElement"]>>;

interface Pick {
  identity: string;
  handle: number;
}

/** Asks the probe of the node's own frame; a detached document has none, and the evaluating frame's stands in. */
const READ_SELECTION = `((node) => {
  if (!node) return null;
  const view = node.ownerDocument?.defaultView ?? this;
  return [${identityExpression("view")}, view.${PROBE_GLOBAL}?.handle(node)];
})(typeof $0 === "object" ? $0 : null)`;

async function readPick({ type, url }: PageContext): Promise<Pick | null> {
  const reply = await evaluateInPage(READ_SELECTION, type === "top" ? undefined : devToolsUrl(url)).catch(
    () => null,
  );
  const [identity, handle] = Array.isArray(reply) ? reply : [];
  return typeof identity === "string" && Number.isSafeInteger(handle) ? { identity, handle } : null;
}

const keyOf = ({ identity, handle }: Pick): string => `${handle} ${identity}`;

/** Each process remembers its own `$0`, so in a tab of several sites the selection is the one that changed. */
export class Selection {
  #seen = new Set<string>();
  #current: Pick | undefined;
  #hasMoved = false;

  constructor() {
    chrome.devtools.panels.elements.onSelectionChanged.addListener(() => {
      this.#hasMoved = true;
    });
  }

  async read(contexts: PageContext[]): Promise<Selected> {
    const frames = contexts.filter(({ type, tracked }) => tracked && type !== "worker");
    const onePerOrigin = frames.filter(
      (frame) => frames.find(({ origin }) => origin === frame.origin) === frame,
    );
    const askable = onePerOrigin.filter(({ type }) => type === "top" || BROWSER === "chromium");
    const pick = this.#choose((await Promise.all(askable.map(readPick))).filter((each) => each !== null));
    if (!pick) return null;
    for (const context of frames) {
      if ((await identityOf(context.send).catch(() => null)) === pick.identity)
        return { context, handle: pick.handle };
    }
    return null;
  }

  #choose(picks: Pick[]): Pick | undefined {
    const isCurrent = (pick: Pick): boolean =>
      this.#current !== undefined && keyOf(pick) === keyOf(this.#current);
    const changed = picks.find((pick) => !this.#seen.has(keyOf(pick)));
    const returnedTo = this.#hasMoved ? picks.find((pick) => !isCurrent(pick)) : undefined;
    this.#current = changed ?? returnedTo ?? picks.find(isCurrent) ?? picks[0];
    this.#seen = new Set(picks.map(keyOf));
    this.#hasMoved = false;
    return this.#current;
  }
}
