import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A path inside dist/. The package finds itself by name, which works from source and from the bundle. */
export function builtFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("keyhole/package.json")), "dist", path);
}
