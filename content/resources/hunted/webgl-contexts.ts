import { listFrom, SafeWeakMap } from "../../base/containers.ts";
import { indexInText } from "../../base/intrinsics.ts";
import { identify } from "../../values/handles.ts";
import { classNameOf } from "../../values/reflection.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, ledger, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

const BYTES_PER_PIXEL = 4;

/** Past 16 contexts the browser loses the oldest itself. That is the leak's harm, and no release. */
const losable = new SafeWeakMap<object, true>();

export const webglContexts: Resource = {
  kind: "webgl-context",
  watch() {
    for (const name of listFrom(["HTMLCanvasElement", "OffscreenCanvas"])) {
      huntCalls(
        prototypeNamed(name),
        "getContext",
        (_, { 0: type }: unknown[], wrapper, context: object | null) => {
          if (!context || typeof type !== "string" || indexInText(type, "webgl") < 0) return;
          const key = huntedKey(identify(context));
          if (!ledger.has(key)) acquire(new Acquisition(webglContexts, key, type, context), wrapper);
        },
      );
    }
    for (const name of listFrom(["WebGLRenderingContext", "WebGL2RenderingContext"])) {
      huntCalls(prototypeNamed(name), "getExtension", (context: object, args: unknown[]) => {
        if (args[0] === "WEBGL_lose_context") losable.set(context, true);
      });
    }
  },
  measure(_, context: object) {
    const side = (name: string): number => memberOf<number>(classNameOf(context), name)(context);
    return { bytes: BYTES_PER_PIXEL * side("drawingBufferWidth") * side("drawingBufferHeight") };
  },
  lasts: (_, context: object) =>
    !losable.has(context) || !memberOf(classNameOf(context), "isContextLost")(context),
};
