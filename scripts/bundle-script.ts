import { build, type LibraryOptions, type Rolldown } from "vite";

/** Bundles code that runs in pages, minified and in memory. */
export async function bundleForPage(
  lib: LibraryOptions,
  output: Rolldown.OutputOptions = {},
): Promise<Rolldown.OutputChunk[]> {
  const [bundle] = (await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    build: {
      write: false,
      // A lower target would add helpers that use the page's built-ins.
      target: "esnext",
      lib,
      rolldownOptions: {
        output: {
          strict: true,
          // The engine folds `let` and `const` into hot paths, but not `var`.
          topLevelVar: false,
          // "Break on add" pauses at a `debugger` statement.
          minify: { compress: { dropDebugger: false }, mangle: true },
          ...output,
        },
      },
    },
  })) as [Rolldown.RolldownOutput];
  return bundle.output.filter((file) => file.type === "chunk");
}
