import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, type Plugin, preview } from "vite";
import { LIBRARIES } from "./libraries.ts";
import { PROJECT_ROOT } from "./server.ts";

/** Opens the other folder, as a user would, and waits for it to render. */
export const SWITCH_FOLDER = `new Promise((done) => {
  addEventListener("hashchange", () => setTimeout(done), { once: true });
  document.querySelector(location.hash === "#archive" ? "a" : "a + a").click();
})`;

/** The fix that docs/walkthrough.md gives. */
const fix: Plugin = {
  name: "fix",
  transform: (code, id) =>
    id.endsWith("/tooltip.js")
      ? {
          code: code.replace("  mounted(", "  unmounted(element) { tooltips.delete(element); }, mounted("),
          map: null,
        }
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
    resolve: { alias: { vue: join(LIBRARIES, "vue/dist/vue.esm-bundler.js") } },
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: variant === "fixed" ? [fix] : [],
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
