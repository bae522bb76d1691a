import { listFrom } from "../../base/containers.ts";
import { ownKeys, sliceText } from "../../base/intrinsics.ts";
import { identify } from "../../values/handles.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, ledger } from "../ledger.ts";
import { listeners } from "../listeners.ts";
import { huntAccessor, huntedKey } from "./until-hunt-ends.ts";

/** A target has one handler of each type, so handlers pile up only with targets that the browser keeps. */
const CLASSES = listFrom([
  "MediaQueryList",
  "MessagePort",
  "BroadcastChannel",
  "WebSocket",
  "EventSource",
  "Worker",
  "BaseAudioContext",
  "PermissionStatus",
  "Notification",
  "IDBDatabase",
  "RTCPeerConnection",
  "RTCDataChannel",
  "MediaStreamTrack",
]);

/** Listeners that are set as `onmessage`, `onchange` and the like. */
export function watchHandlerProperties(): void {
  for (const name of CLASSES) {
    const prototype = prototypeNamed(name);
    for (const property of listFrom(prototype ? ownKeys(prototype) : [])) {
      if (typeof property !== "string" || sliceText(property, 0, 2) !== "on") continue;
      huntAccessor(prototype, property, "set", (target: object, { 0: handler }: unknown[], wrapper) => {
        const key = huntedKey(`${identify(target)} ${property}`);
        if (typeof handler !== "function") ledger.delete(key);
        else acquire(new Acquisition(listeners, key, property, target, handler), wrapper);
      });
    }
  }
}
