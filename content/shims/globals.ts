import { listFrom } from "../base/containers.ts";
import { enumerableNames, root } from "../base/intrinsics.ts";
import { clip } from "../values/preview.ts";
import { ownValue } from "../values/reflection.ts";
import { digitsIn } from "./shapes.ts";

export function eachGlobal(visit: (value: unknown, path: string) => void): void {
  for (const name of listFrom(enumerableNames(root))) {
    // Describing a frame by its index would read from Object.prototype.
    if (digitsIn(name) < name.length) visit(ownValue(root, name), clip(`window.${name}`));
  }
}
