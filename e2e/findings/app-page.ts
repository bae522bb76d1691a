import { svelte } from "@sveltejs/vite-plugin-svelte";
import type { TestServer } from "../support/server.ts";

/** The URL of a page that runs a project file as a minified production bundle with a source map. */
export async function appPage(server: TestServer, entry: string): Promise<string> {
  const script = await server.bundle(entry, {
    plugins: entry.includes(".svelte")
      ? [svelte({ configFile: false, compilerOptions: { dev: false } })]
      : [],
    oxc: { jsx: { runtime: "automatic", importSource: "react", development: false } },
  });
  return server.page(`<main id="app"></main><script src="${script}"></script>`);
}
