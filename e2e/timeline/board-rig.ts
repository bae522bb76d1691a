import { afterAll, afterEach, beforeAll, expect } from "vitest";
import type { Inspection } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection } from "../support/shared-devtools.ts";

export interface BoardRig {
  server: TestServer;
  tools: Inspection;
  /** Loads the board afresh, and plays its nine events. */
  play(): Promise<void>;
}

/** One panel for a test file, on a page with a few nested directives. */
export function useBoardRig(): BoardRig {
  const rig = {} as BoardRig;
  beforeAll(async () => {
    const server = await startServer();
    const runtime = await fetch(await server.bundle("playground/specimens/directive/install.ts"));
    server.serve("/directive.js", (await runtime.text()).replace(/\/\/# sourceMappingURL.*/, ""));
    const tools = await borrowInspection(server.page(""), { width: 1400, height: 800 });
    const play = async (): Promise<void> => {
      await tools.goto(server.url("/e2e/timeline/fixtures/board.html"));
      await tools.evaluate("play()");
    };
    Object.assign(rig, { server, tools, play });
  });
  afterEach(() => expect(rig.tools.errors).toEqual([]));
  afterAll(() => Promise.all([rig.tools?.close(), rig.server?.close()]));
  return rig;
}
