import type { Cdp } from "../../core/host.ts";
import type { ParsedScript } from "../../core/hunt/function-places.ts";
import type { Tab } from "../browser/tab.ts";

/** Reads the scripts that go by a `sourceURL`, which only the debugger has. */
export class EvaluatedScripts {
  readonly #tab: Tab;
  readonly #wanted = new Set<string>();
  #reading: Promise<Map<string, string>> | null = null;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Requests that come together share a session, since turning the debugger on lists every script. */
  async read(url: string): Promise<string | null> {
    this.#wanted.add(url);
    this.#reading ??= this.#readWanted().catch(() => new Map());
    return (await this.#reading).get(url) ?? null;
  }

  /** A session of its own, and a short one: an enabled debugger keeps scripts alive, and a hunt has its own. */
  async #readWanted(): Promise<Map<string, string>> {
    const session = await this.#tab.attach();
    try {
      const ids = await listNamedScripts(session);
      const wanted = [...this.#wanted];
      this.#wanted.clear();
      this.#reading = null;
      const texts = new Map<string, string>();
      await Promise.all(
        wanted.map(async (url) => {
          const scriptId = ids.get(url);
          if (scriptId)
            texts.set(url, (await session.send("Debugger.getScriptSource", { scriptId })).scriptSource);
        }),
      );
      return texts;
    } finally {
      await session.detach().catch(() => undefined);
    }
  }
}

/** Of several with one name, the newest. */
async function listNamedScripts(session: Cdp): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  session.on<ParsedScript>("Debugger.scriptParsed", ({ url, scriptId, hasSourceURL }) => {
    if (hasSourceURL && Number(scriptId) > Number(ids.get(url) ?? 0)) ids.set(url, scriptId);
  });
  await Promise.all([
    session.send("Debugger.enable"),
    session.send("Debugger.setSkipAllPauses", { skip: true }),
  ]);
  return ids;
}
