import { build, type Rolldown } from "vite";

/** Bundles a module and its imports as one minified classic script. Its exports go into `var <name>`. */
export async function bundleScript(entry: string, name: string): Promise<Rolldown.OutputChunk> {
  const [bundle] = (await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    build: {
      write: false,
      // A lower target would add helpers that use the page's built-ins.
      target: "esnext",
      lib: { entry, name, formats: ["iife"] },
      rolldownOptions: {
        output: {
          strict: true,
          // "Break on add" pauses at a `debugger` statement.
          minify: { compress: { dropDebugger: false }, mangle: true },
        },
      },
    },
  })) as [Rolldown.RolldownOutput];
  return bundle.output[0];
}
