import { NATIVE_KINDS, type NativeKind } from "../core/protocol/wire.ts";
import { List, listFrom } from "./base/containers.ts";
import { deleteProperty, root } from "./base/intrinsics.ts";

const nativeKinds = listFrom(NATIVE_KINDS);

export const hiddenKinds = new List<NativeKind>();

export function hideNative(kind: NativeKind): void {
  if (!nativeKinds.includes(kind) || hiddenKinds.includes(kind)) return;
  if (deleteProperty(root, kind)) hiddenKinds.push(kind);
}
