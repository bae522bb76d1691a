import { join } from "node:path";
import { NgtscProgram } from "@angular/compiler-cli";
import ts from "typescript";
import type { Plugin } from "vite";

/** Compiles one file with Angular's own compiler. The libraries that it imports are linked in the page. */
export function aheadOfTime(name: string): Plugin {
  const file = join(import.meta.dirname, "apps", name);
  const options = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    experimentalDecorators: true,
    sourceMap: true,
    inlineSources: true,
    types: [],
  };
  return {
    name: "keyhole:ahead-of-time",
    enforce: "pre",
    transform(_, id) {
      if (id !== file) return null;
      const emitted = new Map<string, string>();
      const host = ts.createCompilerHost(options);
      host.writeFile = (path, text) => void emitted.set(path.endsWith(".map") ? "map" : "code", text);
      new NgtscProgram([file], options, host).emit();
      return { code: emitted.get("code"), map: emitted.get("map") };
    },
  };
}
