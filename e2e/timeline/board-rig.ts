import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { type Inspection, startExtension } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";

export interface BoardRig {
  server: TestServer;
  tools: Inspection;
  /** Loads the board afresh, and plays its nine events. */
  play(): Promise<void>;
}

/** One DevTools window for a test file, on a page with a few nested directives. */
export function useBoardRig(): BoardRig {
  const rig = {} as BoardRig;
  let close: (() => Promise<unknown>) | undefined;
  beforeAll(async () => {
    const [server, browser] = await Promise.all([startServer(), startExtension()]);
    close = () => Promise.all([browser.close(), server.close()]);
    const runtime = await fetch(await server.bundle("playground/specimens/directive/install.ts"));
    server.serve("/directive.js", (await runtime.text()).replace(/\/\/# sourceMappingURL.*/, ""));
    const tools = await browser.inspect(server.page(""), { width: 1400, height: 800 });
    const play = async (): Promise<void> => {
      await tools.goto(server.url("/e2e/timeline/fixtures/board.html"));
      await tools.evaluate("play()");
    };
    Object.assign(rig, { server, tools, play });
  });
  afterEach(() => expect(rig.tools.errors).toEqual([]));
  afterAll(() => close?.());
  return rig;
}
