import { resolve } from "node:path";
import { build, type Rolldown } from "vite";
import { PROBE_GLOBAL } from "../core/protocol/wire.ts";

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
          // The engine folds `let` and `const` into hot paths, but not `var`.
          topLevelVar: false,
          // "Break on add" pauses at a `debugger` statement.
          minify: { compress: { dropDebugger: false }, mangle: true },
        },
      },
    },
  })) as [Rolldown.RolldownOutput];
  return bundle.output[0];
}

export async function bundleProbe(): Promise<string> {
  const { code } = await bundleScript(resolve(import.meta.dirname, "../content/probe.iife.ts"), "probe");
  // A second copy must not even run its modules' top levels, whose Maps the first would record.
  return `typeof ${PROBE_GLOBAL}>"u"&&function(){${code}}();`;
}
