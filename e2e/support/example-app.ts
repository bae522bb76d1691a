import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, type Plugin, preview } from "vite";
import { librariesUnderTest } from "./libraries.ts";
import { PROJECT_ROOT } from "./server.ts";

/** Goes to Users and home again, as a user would, and waits for each to render. */
export const VISIT_USERS = `(async () => {
  for (const [path, selector] of [["/users", "li"], ["/", "h1"]]) {
    document.querySelector(\`a[href="\${path}"]\`).click();
    while (!document.querySelector(selector)) await new Promise((done) => setTimeout(done));
  }
})()`;

/** The fix that docs/walkthrough.md gives. */
const fix: Plugin = {
  name: "fix",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("/Users.jsx")
      ? { code: code.replace("    subscribe(", "    return subscribe("), map: null }
      : null,
};

/** Builds docs/example as its reader would, minified and source-mapped, and serves it. */
export async function serveExample(
  variant: "leaky" | "fixed",
): Promise<{ url: string; close(): Promise<void> }> {
  const outDir = await mkdtemp(join(tmpdir(), "keyhole-example-"));
  const config = { root: join(PROJECT_ROOT, "docs/example"), logLevel: "error", build: { outDir } } as const;
  await build({
    ...config,
    // Vitest sets NODE_ENV, which would pick React's development build.
    define: { "process.env.NODE_ENV": '"production"' },
    oxc: { jsx: { development: false } },
    plugins: [librariesUnderTest(), variant === "fixed" && fix],
  });
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  return {
    url: server.resolvedUrls?.local[0] ?? "",
    async close() {
      await server.close();
      await rm(outDir, { recursive: true });
    },
  };
}
