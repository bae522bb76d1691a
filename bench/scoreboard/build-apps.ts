import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

export type Variant = "leaky" | "fixed";

interface Recipe {
  /** Packages that the two variants take in different versions. */
  alias?(variant: Variant): Record<string, string>;
  /** Prebuilt files of packages: loaded by the page, */
  loads?: string[];
  /** or served beside it under a name. */
  serves?: Record<string, string>;
  /** Further entry points, by the name of their bundle. */
  workers?: Record<string, string>;
}

const RECIPES: Record<string, Recipe> = {
  "ng-tree": { alias: (variant) => ({ "@angular/cdk": `cdk-${variant}` }) },
  "lit-until": { alias: (variant) => ({ "lit-html": `lit-${variant}` }) },
  "pdfjs-worker": { serves: { "pdf.worker.js": "pdfjs-dist/build/pdf.worker.min.mjs" } },
  swagger: { loads: ["swagger-ui-dist/swagger-ui.css", "swagger-ui-dist/swagger-ui-bundle.js"] },
  aggrid: { loads: ["ag-grid-community/dist/ag-grid-community.min.js"] },
  monaco: { workers: { "monaco-worker": "monaco-editor/esm/vs/editor/editor.worker.js" } },
};

const HERE = import.meta.dirname;
const inPackages = (path: string): string => join(HERE, "node_modules", path);
const fileOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A large application has one entry point for both variants, and reads `?v=`. */
function entryOf(name: string, variant: Variant): string {
  const files = readdirSync(join(HERE, "apps"));
  return `apps/${files.find((file) => file.startsWith(`${name}.${variant}.`)) ?? `${name}.js`}`;
}

function tagFor(file: string): string {
  return file.endsWith(".css") ? `<link rel="stylesheet" href="${file}">` : `<script src="${file}"></script>`;
}

/** Bundles an application into `folder` as for production: minified, with a linked source map. */
export async function buildApp(name: string, variant: Variant, folder: string): Promise<void> {
  const { alias, loads = [], serves = {}, workers = {} } = RECIPES[name] ?? {};
  mkdirSync(folder, { recursive: true });
  const { build } = createRequire(import.meta.filename)("esbuild");
  const workerEntries = Object.entries(workers).map(([out, path]) => ({ out, in: inPackages(path) }));
  await build({
    absWorkingDir: HERE,
    entryPoints: [{ out: "app", in: entryOf(name, variant) }, ...workerEntries],
    outdir: folder,
    bundle: true,
    minify: true,
    sourcemap: true,
    format: "esm",
    jsx: "automatic",
    tsconfigRaw: {},
    loader: { ".ttf": "file" },
    define: { "process.env.NODE_ENV": '"production"' },
    alias: alias?.(variant),
    logLevel: "error",
  });
  const styles = readdirSync(folder).filter((file) => file === "app.css");
  for (const path of loads) copyFileSync(inPackages(path), join(folder, fileOf(path)));
  for (const [file, path] of Object.entries(serves)) copyFileSync(inPackages(path), join(folder, file));
  const tags = [...styles, ...loads.map(fileOf)].map(tagFor).join("");
  writeFileSync(
    join(folder, "index.html"),
    `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><main id="app"></main>${tags}<script type="module" src="app.js"></script>`,
  );
}
