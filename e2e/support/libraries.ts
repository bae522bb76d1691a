import { join } from "node:path";
import type { Plugin } from "vite";

/** Where the libraries under test are installed. */
export const LIBRARIES = join(import.meta.dirname, "../node_modules");

/** Lets sources outside `e2e/`, such as the benchmarks' pages, import the libraries under test. */
export function librariesUnderTest(): Plugin {
  return {
    name: "keyhole:libraries-under-test",
    resolveId(id) {
      return /^[\w@]/.test(id) ? this.resolve(id, import.meta.filename) : null;
    },
  };
}
